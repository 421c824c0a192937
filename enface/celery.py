"""The Celery app."""

from celery import Celery

from enface.environment import prepare_for_django

prepare_for_django()
app = Celery("enface")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# Without this, only the importing thread would send tasks through this app.
app.set_default()
