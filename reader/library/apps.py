from django.apps import AppConfig


class LibraryConfig(AppConfig):
    name = "reader.library"

    def ready(self) -> None:
        from reader.library.aligning import align_book
        from reader.library.models import Job
        from reader.library.running import register_runner

        register_runner(Job.Kind.ALIGN, align_book)
