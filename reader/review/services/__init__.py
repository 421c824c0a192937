"""Everything that a reviewer can do. Each action returns its `Change`, or raises `Refused` and changes nothing."""

from reader.review.services.alternatives import study_area
from reader.review.services.corrections import mark_unmatched, merge_links, move_sentence, split_link
from reader.review.services.decisions import accept_passage, accept_passages, confirm_links, set_links, skip_passage
from reader.review.services.editor import Editor
from reader.review.services.history import redo_change, redo_last, undo_change, undo_last
from reader.review.services.realignment import pair_sentences, realign_area
from reader.review.services.regions import warm_up_engine
from reader.review.services.sentences import join_sentences, split_sentence
from reader.review.services.strays import mend_stray

__all__ = [
    "Editor",
    "accept_passage",
    "accept_passages",
    "confirm_links",
    "join_sentences",
    "mark_unmatched",
    "mend_stray",
    "merge_links",
    "move_sentence",
    "pair_sentences",
    "realign_area",
    "redo_change",
    "redo_last",
    "set_links",
    "skip_passage",
    "split_link",
    "split_sentence",
    "study_area",
    "undo_change",
    "undo_last",
    "warm_up_engine",
]
