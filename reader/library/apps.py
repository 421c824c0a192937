from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class LibraryConfig(AppConfig):
    name = "reader.library"

    def ready(self) -> None:
        from ebooks.translation import use_catalogs
        from reader.languages import active_catalog
        from reader.library.alignment_job import align_book
        from reader.library.job_runner import register_runner
        from reader.library.models import Job
        from reader.library.sharing import admit_at_sign_in

        register_runner(Job.Kind.ALIGN, align_book)
        use_catalogs(active_catalog)
        user_logged_in.connect(admit_at_sign_in)
