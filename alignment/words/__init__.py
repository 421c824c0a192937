"""Word alignment by the conditional random field of Blunsom and Cohn (2006)."""

from alignment.words.crf import WordWeights
from alignment.words.linking import SYMMETRISATIONS, WordLink, align_words
from alignment.words.spans import token_spans

__all__ = ["SYMMETRISATIONS", "WordLink", "WordWeights", "align_words", "token_spans"]
