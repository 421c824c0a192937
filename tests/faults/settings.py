"""The product's settings, with a saboteur in its workers."""

from enface.settings import *  # noqa: F403
from enface.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.faults.saboteur.Saboteur"]
