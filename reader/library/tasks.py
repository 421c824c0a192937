"""The one Celery task. What it does is written in the job's row."""

from celery import shared_task

from reader.library.job_runner import run_job
from reader.library.services.jobs import TASK_NAME

run_job_task = shared_task(name=TASK_NAME)(run_job)
