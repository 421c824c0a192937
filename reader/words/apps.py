from django.apps import AppConfig


class WordsConfig(AppConfig):
    name = "reader.words"

    def ready(self) -> None:
        from reader.library.job_runner import register_runner
        from reader.library.models import Job
        from reader.library.services.locks import after_each_edit
        from reader.words.link_queue import request_word_links, run_link_job

        register_runner(Job.Kind.WORDS, run_link_job)
        after_each_edit(request_word_links)
