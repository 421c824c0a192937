"""What a book's own text shows about its sentences: its abbreviations, names, speech verbs and use of capitals.

This is the evidence for languages and words that no list covers. Each fact is worked out when it is first needed.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property

from ebooks.text.stops import stand_ins_for

_MAX_SAMPLE_LENGTH = 150_000
_MAX_OCCURRENCES = 60  # of one word, which are enough to judge it
_MAX_SEARCHES = 5000  # bounds the time that a file of countless different words can take
_MAX_ABBREVIATION_LENGTH = 5
_AFTER_FULL_STOP = re.compile(r"\.(?<=[^\W\d]{5}\.)\s([^\W\d_])")
_OWN_STOP = re.compile("[।॥۔።։|]|፡፡")
_SENTENCE_END = re.compile(r"(?:\w{4}\.|[!?”»\n]) ?[“«\"—]? ?$")
_CLAUSE_AFTER_SPEECH = re.compile(r"([,?!؟][”»\"’]|[”»\"],) ((?:[^\s.,!?:“«\"।۔።]+ ){1,4})([^\s.,!?:“«\"।۔።]+)[.,।۔።]")
_NAME_AND_WORD = re.compile(r"\s*((?:[^\s.,!?:“«\"।۔።]+ ){1,4})([^\s.,!?:“«\"।۔።]+)[.,।۔።]")


class BookUsage:
    def __init__(self, paragraphs: Sequence[str]) -> None:
        step = 1 + sum(map(len, paragraphs)) // _MAX_SAMPLE_LENGTH
        self._text = "\n" + "\n".join(paragraphs[::step])[: 2 * _MAX_SAMPLE_LENGTH] + "\n"
        self.stand_ins = stand_ins_for(self._text[1 : -1 : 1 + len(self._text) // 2000])
        self._searches = 0
        self._places = cache(self._find_places)
        self.is_abbreviation = cache(self._is_abbreviation)

    @cached_property
    def _tokens(self) -> Counter[str]:
        return Counter(self._text.split())

    @cached_property
    def starts_in_lowercase(self) -> bool:
        """Whether sentences start with a small letter, as in editions of the classics."""
        firsts = _AFTER_FULL_STOP.findall(self._text, 0, 60_000)
        small = sum(map(str.islower, firsts))
        opens_small = self._text[1].islower()
        return small > 0.3 * len(firsts) and small >= (1 if opens_small else 2) if firsts else opens_small

    @cached_property
    def has_own_stop(self) -> bool:
        """Whether sentences end with a script's own stop, such as the danda, so that a dot has other uses."""
        own = len(_OWN_STOP.findall(self._text)) + self._text.count(": ")
        return bool(_OWN_STOP.search(self._text)) and 3 * own >= self._text.count(". ")

    def ends_paragraph(self, word: str) -> bool:
        return word in self._last_words

    @cached_property
    def _last_words(self) -> frozenset[str]:
        return frozenset(line.rpartition(" ")[2].rstrip('.”"»') for line in self._text.split("\n"))

    def is_name(self, word: str) -> bool:
        """Whether the word keeps its capital inside a sentence."""
        inside, _ = self._places(word)
        return inside > self._count(word.lower()) / 10

    def opens_sentences(self, word: str) -> bool:
        """Whether this is an ordinary word, which has a capital only at the start of a sentence."""
        if len(word) < 2 or not word.istitle() or not self._count(word.lower()):
            return False
        return self._places(word)[1] > 0 and not self.is_name(word)

    def _count(self, word: str) -> int:
        return self._tokens[word] + self._tokens[word + ","]

    def _occurrences(self, word: str) -> list[int]:
        self._searches += 1
        found: list[int] = []
        at = 0
        for _ in range(_MAX_OCCURRENCES if word and self._searches <= _MAX_SEARCHES else 0):
            if (at := self._text.find(word, at + 1)) < 0:
                break
            if not self._text[at - 1].isalpha() and not self._text[at + len(word)].isalpha():
                found.append(at)
        return found

    def _find_places(self, word: str) -> tuple[int, int]:
        """How often the word stands inside a sentence, and how often it surely opens one."""
        before = [self._text[max(0, at - 9) : at] for at in self._occurrences(word)]
        inside = sum(text[-1] == " " and (text[-2].isalpha() or text[-2] == ",") for text in before)
        return inside, sum(bool(_SENTENCE_END.search(text)) for text in before)

    def _is_abbreviation(self, word: str) -> bool:
        """Whether the word always has a dot, and is mostly followed by what cannot start a sentence."""
        if len(word) > _MAX_ABBREVIATION_LENGTH or self._tokens[word + "."] < 2 or not word.isalpha():
            return False
        if self._count(word) or self._count(word.lower()) or self.ends_paragraph(word):
            return False

        ends = [at + len(word) for at in self._occurrences(word)]
        if any(self._text[end] != "." for end in ends):
            return False
        following = [self._text[end + 1 : end + 40].split() for end in ends]
        words = [found[0].rstrip(".,;:!?") or "." for found in following if found]
        certain = sum(after[0].isdigit() or (after[0].islower() and not self.starts_in_lowercase) for after in words)
        names = sum(len(after) > 1 and after.istitle() and self.is_name(after) for after in words)
        if word.istitle() and len(words) > 2 and all(a[0].isupper() and not self._count(a.lower()) for a in words):
            return True
        # A rare word can happen to end a sentence twice before a name.
        return certain + names >= max(2 if certain or not word.islower() else 4, 0.6 * len(words))

    @cached_property
    def _speech_verbs(self) -> frozenset[str]:
        """The words that mostly occur at the end of a speech tag: “Come,” Lan said."""
        verbs = Counter(
            verb
            for mark, subject, verb in _CLAUSE_AFTER_SPEECH.findall(self._text)
            if not verb[0].isupper()
            and (subject.count(" ") == 1 or subject.istitle() or subject.lower() == subject.upper())
            and ("," in mark or not subject[0].isupper())
        )
        return frozenset(
            verb
            for verb, count in verbs.items()
            if count >= (2 if verb.islower() else 4)
            and 3 * count >= self._count(verb) + sum(self._tokens[verb + stop] for stop in ".।۔።")
        )

    def is_speech_tag(self, text: str, offset: int) -> bool:
        """Whether a name and one of the book's speech verbs stand at `offset`."""
        match = _NAME_AND_WORD.match(text, offset, offset + 80)
        if match is None or not match[1][0].isalpha():
            return False
        if match[1].lower() != match[1].upper() and (
            not match[1].istitle() or self.opens_sentences(match[1].split()[0])
        ):
            return False
        return match[2] in self._speech_verbs
