"""Cross-validation folds. Bitexts that share a text are always in the same fold."""

from alignment.training.gold import Gold, group_by_shared_text
from alignment.types import AlignmentError

FOLDS = 4


def split_into_folds(golds: list[Gold], count: int = FOLDS) -> list[tuple[list[Gold], list[Gold]]]:
    """For each fold, the bitexts to train on and those to score. Each gold set is spread over the folds."""
    groups = sorted(group_by_shared_text(golds), key=lambda group: group[-1].set_name)
    if len(groups) < 2:
        raise AlignmentError("Cross-validation needs at least two bitexts that share no text.")
    folds = [[gold for group in groups[fold::count] for gold in group] for fold in range(min(count, len(groups)))]
    return [([gold for gold in golds if all(gold is not other for other in held)], held) for held in folds]
