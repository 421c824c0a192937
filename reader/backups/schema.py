"""The database's schema as its migrations describe it, which may be older than the models in the code."""

from collections.abc import Collection

from django.conf import settings
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from reader.backups.archive import Migration

Models = dict[str, type[Model]]  # by label


def applied_migrations() -> list[Migration]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def are_known(migrations: Collection[Migration]) -> bool:
    return set(migrations) <= set(_loader().graph.nodes)


def models_at(migrations: Collection[Migration]) -> Models:
    """Every table, those of many-to-many fields too."""
    models = _loader().project_state(list(migrations)).apps.get_models(include_auto_created=True) if migrations else []
    return {model._meta.label_lower: model for model in models if model._meta.managed and not model._meta.proxy}


def has_accounts(models: Models) -> bool:
    """Whatever people put into a site needs an account first."""
    users = models.get(settings.AUTH_USER_MODEL.lower())
    return users is not None and users._base_manager.exists()


def rebuild_at(migrations: Collection[Migration]) -> None:
    """Gives an empty site exactly this schema."""
    applied = applied_migrations()
    if not set(applied) <= set(migrations):
        # Dropped and not migrated backwards, since a migration need not be reversible.
        with connection.schema_editor() as editor:
            for model in models_at(applied).values():
                if not model._meta.auto_created:
                    editor.delete_model(model)
            MigrationRecorder(connection).flush()
    executor = MigrationExecutor(connection)
    executor.loader = _loader()
    graph, done = executor.loader.graph, set(applied_migrations())
    # In dependency order. Applied migrations are left out: as targets, they would undo the ones after them.
    wanted = dict.fromkeys(step for migration in migrations for step in graph.forwards_plan(migration))
    executor.migrate([step for step in wanted if step not in done])


def _loader() -> MigrationLoader:
    return MigrationLoader(connection, replace_migrations=False)
