"""A second draft for short texts whose words give little evidence: free retellings, verse, distant languages.

The draft takes a lack of matching words for a lack of translation. It leaves sentences unpaired, learns no words from
them, and so finds still fewer matches. A lenient draft breaks that circle, but it would pair unrelated texts too. So it
is used only if it scores clearly better than a control: the same draft with the target's sentences in reverse order.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

from alignment.methods.crf.book import Book
from alignment.methods.crf.draft import SHAPE_NAMES
from alignment.methods.crf.draft_features import SHAPES
from alignment.methods.crf.drafting import Draft, draft_book
from alignment.methods.request import ignore_progress
from alignment.search.constraints import Constraints

LOST_POSTERIOR = 0.6  # the mean over pairs; above it the lenient draft does more harm than good
PAIR_BONUS = 1.0  # nats for each sentence in a pair
SURE_POSTERIOR = 0.15  # a pair that is only roughly right still holds words that translate each other
# The lead over the control in nats, divided by the root of the shorter text's sentences, since chance grows so.
MIN_LEAD = 5.0


def lenient_draft(book: Book, constraints: Constraints, weights: Mapping[str, float]) -> Draft | None:
    """A draft that favours pairs. None if the texts may be unrelated."""
    shape = constraints.shape
    # A reviewer's links have no score and no place in the control, so the texts are judged without them.
    free = Constraints.checked(shape)
    is_free = not len(constraints.fixed) and constraints.together is None
    lenient = dict(weights)
    for name, sizes in zip(SHAPE_NAMES, SHAPES, strict=True):
        lenient[name] = weights.get(name, 0.0) + PAIR_BONUS * sum(sizes)

    def draft_leniently(book: Book, constraints: Constraints) -> Draft:
        return draft_book(book, constraints, lenient, ignore_progress, SURE_POSTERIOR)

    found = draft_leniently(book, free)
    control = draft_leniently(replace(book, bitext=book.bitext.with_target_reversed()), free)
    if (found.evidence() - control.evidence()) * math.sqrt(min(shape)) < MIN_LEAD:
        return None
    return found if is_free else draft_leniently(book, constraints)
