"""Pairs Roman numerals with digits, so that "chapter XXII" matches "chapter 22"."""

import numpy as np

from alignment.lexical.prior import WordPairTable, distinct_pairs
from alignment.text.bitext import Vocabulary

PROBABILITY = 0.3  # that one stands for the other; the other edition may keep the Roman numeral or spell it out
_TENS = ("", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc")
_ONES = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
# Single letters are words and initials far more often than numbers.
_NUMBERS = {
    roman: str(number)
    for number in range(1, 200)
    if len(roman := "c" * (number // 100) + _TENS[number // 10 % 10] + _ONES[number % 10]) > 1
}


def numeral_prior(vocabulary: Vocabulary) -> WordPairTable:
    digits = {(word >= vocabulary.split, form): word for word, form in enumerate(vocabulary.forms) if form.isdigit()}
    pairs = [
        sorted((word, digits[key]))
        for word, form in enumerate(vocabulary.forms)
        if (key := (word < vocabulary.split, _NUMBERS.get(form.lower(), ""))) in digits
    ]
    words = distinct_pairs(np.array(pairs, dtype=np.int64).reshape(-1, 2))[0]
    return WordPairTable(words, np.full(words.shape, PROBABILITY))
