"""The one Celery task. It takes a job's id, and the job's row says what to do."""

from celery import shared_task

from reader.library.job_runner import run_job
from reader.library.services.jobs import TASK_NAME

run_job_task = shared_task(name=TASK_NAME)(run_job)
