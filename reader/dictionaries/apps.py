from django.apps import AppConfig


class DictionariesConfig(AppConfig):
    name = "reader.dictionaries"
