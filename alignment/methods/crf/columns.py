"""Named columns for the arrays that compiled kernels fill."""

from enum import IntEnum


class Column(IntEnum):
    """Members given as `auto()` count from 0. A kernel indexes with `Member.value`, which compiles to a constant."""

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[int]) -> int:
        return count

    @property
    def key(self) -> str:
        """The feature's name in a weights file."""
        return self.name.lower()
