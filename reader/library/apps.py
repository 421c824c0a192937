from django.apps import AppConfig


class LibraryConfig(AppConfig):
    name = "reader.library"

    def ready(self) -> None:
        from reader.library.alignment_job import align_book
        from reader.library.job_runner import register_runner
        from reader.library.models import Job

        register_runner(Job.Kind.ALIGN, align_book)
