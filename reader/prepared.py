"""Queries that are turned into SQL once, for the requests that readers make all the time.

Django takes several times longer to build a query than the database takes to answer it from an index.
"""

from collections.abc import Callable, Hashable, Iterator
from copy import copy
from functools import lru_cache, wraps
from itertools import count
from types import NoneType, SimpleNamespace
from typing import Any, ParamSpec, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import BigIntegerField, Expression, QuerySet, TextField
from django.db.models.expressions import ExpressionList

Arguments = ParamSpec("Arguments")
Row = TypeVar("Row")

KEPT_SHAPES = 128
LARGEST_NUMBER = 2**63 - 1


def prepared(build: Callable[Arguments, QuerySet[Any, Row]]) -> Callable[Arguments, list[Row]]:
    """Makes a function that returns a queryset return its rows.

    Positional arguments choose the query. Keyword arguments are its values: None, a number, a string, a range, a list
    of ranges, or a list for `__in`. The function runs once for each choice and each length of list, with stand-ins for
    the values, so it may only hand them to the ORM, a range as its `start` and `stop`.
    """

    @lru_cache(maxsize=KEPT_SHAPES)
    def prepare(choices: tuple[Hashable, ...], names: tuple[str, ...], shapes: tuple[Hashable, ...]) -> _Statement:
        numbers = count()
        blanks = {name: _blank(shape, numbers) for name, shape in zip(names, shapes, strict=True)}
        return _Statement(build(*choices, **blanks))  # type: ignore[arg-type]

    @wraps(build)
    def run(*choices: Arguments.args, **values: Arguments.kwargs) -> list[Row]:
        given = list(values.values())
        try:
            statement = prepare(choices, tuple(values), _shape(given))
        except EmptyResultSet:
            return []
        return statement.run(list(_flatten(given)))

    return run


class _Slot(Expression):
    def __init__(self, number: int, kind: Hashable) -> None:
        super().__init__(TextField() if kind is str else BigIntegerField())
        self.number = number

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        return "%s", [self]


class _Statement:
    def __init__(self, queryset: QuerySet[Any, Any]) -> None:
        self._queryset = queryset
        self._compiler = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        self._sql, self._parameters = self._compiler.as_sql()

    def run(self, values: list[int | str]) -> list[Any]:
        """Django still runs the SQL and makes the rows. Threads share the statement, so each works on copies."""
        parameters = tuple(values[each.number] if isinstance(each, _Slot) else each for each in self._parameters)
        compiler: Any = copy(self._compiler)
        compiler.connection = connections[DEFAULT_DB_ALIAS]
        compiler.as_sql = lambda: (self._sql, parameters)
        queryset: Any = self._queryset.all()
        queryset.query.get_compiler = lambda *_, **__: compiler
        return list(queryset)


def _shape(value: object) -> Any:
    if isinstance(value, list):
        return tuple(map(_shape, value))
    return str if isinstance(value, str) else type(value)


def _blank(shape: Any, numbers: Iterator[int]) -> Any:
    if isinstance(shape, tuple):
        blanks = [_blank(each, numbers) for each in shape]
        return blanks if not shape or range in shape else ExpressionList(*blanks)
    if shape is range:
        return SimpleNamespace(start=_Slot(next(numbers), int), stop=_Slot(next(numbers), int))
    return None if shape is NoneType else _Slot(next(numbers), shape)


def _flatten(values: list[Any]) -> Iterator[int | str]:
    for value in values:
        if isinstance(value, list | range):
            yield from _flatten(value if isinstance(value, list) else [value.start, value.stop])
        elif isinstance(value, str):
            yield value
        elif value is not None:
            # An address may hold any number, and SQLite raises for one that does not fit.
            yield max(-LARGEST_NUMBER, min(value, LARGEST_NUMBER))
