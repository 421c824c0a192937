"""Split a paragraph into sentences, inside quotations too.

Common splitters keep a whole quoted speech as one sentence. Here every sentence-final punctuation mark is a candidate
boundary, quoted or not, and the words before and after it decide.
"""

import re
from collections.abc import Iterator

from ebooks.text.inline import is_unspaced
from ebooks.text.sentence_rules import Rules, rules_for

_SPACED_STOPS = ".!?…‼⁇⁈⁉؟۔।॥։።፧။។༎\u037e"
_UNSPACED_STOPS = "。．！？｡"
STOPS = _SPACED_STOPS + _UNSPACED_STOPS
CLOSERS = "\"'”’»«“‘›‹)]」』）】〕》〉＂\u200e\u200f"

_AHEAD = re.compile(r"""([\s"'`“”‘’«»„‚‹›(\[¿¡—–―*_.…「『（《〈【\u200e\u200f-]{0,24})(\w*)(\.?)""")
# Matched on the reversed text. Vowel signs and points are not `\w`.
_WORD_BEFORE = re.compile(r"""(?:[\w\u0300-\u036f\u0591-\u05f4\u064b-\u0670\u0900-\u0dff°'’.]|"(?=[א-ת]))*""")
_SPACE = re.compile(r"\s*")
_DASH = re.compile("--|[—–―]")
_UNSPACED_CLOSERS = re.compile("[”’」』）】〕》〉)]*")
_NUMERAL = re.compile(r"\d{1,3}|[IVXLC]{1,7}")
_SPEECH_AFTER_SPEECH = re.compile("[^「」]{6}」(?=「)")
_THAI_PAUSE = re.compile("[\u0e01-\u0eff] (?=[\u0e01-\u0e44\u0e81-\u0ec4])")
_MIN_THAI_SENTENCE_LENGTH = 40
_LETTER = re.compile(r"[^\W_]")


def _final_marks(stops: str) -> re.Pattern[str]:
    # A » or ” after a space is a closing quote only if no word follows directly: German and Swedish open with it.
    closer = f"[{re.escape(CLOSERS)}]|\\s[»›”](?![^\\s,.;:!?)»])"
    return re.compile(f"([{stops}](?:[{stops}]|\\s[.!?…](?![\\w.]*\\w))*+)((?:{closer})*+)")


_FINAL = _final_marks(STOPS)
_FINAL_GREEK = _final_marks(STOPS + ";")
_FINAL_ARMENIAN = _final_marks(STOPS.replace(".", "") + ":")


def sentence_spans(text: str, language: str) -> Iterator[tuple[int, int]]:
    """Yield each sentence's half-open range of offsets. `text` must be stripped. Only white space lies between."""
    start = 0
    for end in _ends(text, language):
        if start < end < len(text):
            yield start, end
            start = _skip_space(text, end)
    if start < len(text):
        yield start, len(text)


def _skip_space(text: str, offset: int) -> int:
    space = _SPACE.match(text, offset)
    return space.end() if space else offset


def _ends(text: str, language: str) -> Iterator[int]:
    if language == "ja":
        return iter(
            sorted([*_ends_at_punctuation(text, language), *(m.end() for m in _SPEECH_AFTER_SPEECH.finditer(text))])
        )
    if language in {"th", "lo"}:
        return _ends_at_spaces(text)
    return _ends_at_punctuation(text, language)


def _ends_at_spaces(text: str) -> Iterator[int]:
    """Thai and Lao have no full stop: a space ends a clause or a sentence."""
    last = 0
    for match in _THAI_PAUSE.finditer(text):
        if match.start() - last >= _MIN_THAI_SENTENCE_LENGTH:
            last = match.start() + 1
            yield last


def _ends_at_punctuation(text: str, language: str) -> Iterator[int]:
    rules = rules_for(language)
    final = _FINAL_GREEK if language in {"el", "grc"} else _FINAL_ARMENIAN if language == "hy" else _FINAL
    first_letter = _LETTER.search(text)
    straight_quotes = counted_to = 0
    for match in final.finditer(text):
        if first_letter is None or match.end() == len(text):
            return
        stop = match.start()
        if stop < first_letter.start():
            continue
        if match[1][-1] in _UNSPACED_STOPS or _is_between_ideographs(text, match):
            straight_quotes += text.count('"', counted_to, stop)
            counted_to = stop
            end = _unspaced_end(text, match, rules, inside_straight_quotes=straight_quotes % 2 == 1)
        else:
            end = match.end() if _ends_sentence(text, match, first_letter.start(), rules, language) else 0
        if end and (first_letter := _LETTER.search(text, end)):
            yield end


def _is_between_ideographs(text: str, match: re.Match[str]) -> bool:
    if not is_unspaced(text[match.start() - 1]):
        return False
    return match[1][-1] in "!?" or match[1] == "." or match[2].startswith(("”", "」"))


def _unspaced_end(text: str, match: re.Match[str], rules: Rules, *, inside_straight_quotes: bool) -> int:
    """The offset at which a Chinese or Japanese sentence ends after this punctuation, or 0 if it goes on."""
    end = match.end(1)
    if match[1] == "．" and text[match.start() - 1].isdigit() and text[end].isdigit():
        return 0
    closers = _UNSPACED_CLOSERS.match(text, end)
    end = closers.end() if closers else end
    if text.startswith('"', end) and (inside_straight_quotes or _has_open_quote(text, end)):
        end += 1
    following = _skip_space(text, end)
    if text.startswith(tuple("，、；：,;:。．"), following):
        return 0
    # Japanese can quote a question without brackets: "帰るの？と聞いた".
    reported = end > match.end(1) or (match[1] != "。" and text.startswith(("と", "って"), end))
    return 0 if reported and rules.attribution and rules.attribution.match(text, following) else end


def _has_open_quote(text: str, offset: int) -> bool:
    """Whether a curly quotation mark is still open at `offset`. Some files close one with a straight mark."""
    earliest = max(0, offset - 2000)
    return text.rfind("“", earliest, offset) > max(text.rfind(mark, earliest, offset) for mark in '”"')


def _ends_sentence(text: str, match: re.Match[str], start: int, rules: Rules, language: str) -> bool:
    stops, closers = match.groups()
    end = match.end()
    if not text[end].isspace() and not _DASH.match(text, end):
        return False
    ahead = _AHEAD.match(text, end)
    if ahead is None or not ahead[2]:
        return False
    lead, word, word_stop = ahead.groups()
    # Unicode classes Georgian letters as lowercase, but the script has no capitals.
    if word[0].islower() and language != "ka" and not _is_dutch_opening(stops, closers, lead, word):
        return False
    if closers[:1] in {")", "]"} and stops != "." and _has_opening_bracket(text, start, end):
        return False
    if stops == "." and not closers:
        return _is_full_stop(
            text, match.start(), start, lead, "" if word_stop and word.isalpha() and len(word) == 1 else word, rules
        )
    spoken = closers or _DASH.search(lead) or language == "he"
    if (
        spoken
        and (stops != "." or language == "ko")
        and rules.attribution
        and rules.attribution.match(text, _skip_space(text, end))
    ):
        return False
    if word == "I" and language == "en" and not closers and lead.isspace():
        is_interjection = text[start : match.start()].lower() in {"oh", "ah", "alas", "o"} if end - start < 8 else False
        return not (is_interjection or stops in {"...", "…"})
    return True


def _is_dutch_opening(stops: str, closers: str, lead: str, word: str) -> bool:
    """A Dutch sentence can start in lowercase, with 't, 's or 'k."""
    return stops == "." and not closers and lead in {" '", " ’"} and word in {"t", "s", "k"}


def _has_opening_bracket(text: str, start: int, end: int) -> bool:
    earliest = max(start, end - 300)
    return max(text.rfind("(", earliest, end), text.rfind("[", earliest, end)) >= 0


def _is_full_stop(text: str, stop: int, start: int, lead: str, following: str, rules: Rules) -> bool:
    """Whether the dot at offset `stop` ends the sentence, and not an abbreviation, an initial or an ordinal."""
    behind = _WORD_BEFORE.match(text[max(0, stop - 16) : stop][::-1])
    word = behind[0][::-1].lstrip("'’.") if behind else ""
    if word in rules.titles:
        return False
    if following[:1].isdigit() and word.lower() in rules.before_numbers:
        return False
    if len(word) > 7 and "." not in word:
        return True
    starts_sentence = following in rules.starters or bool(lead.strip(" \xa0\u202f-"))
    if _NUMERAL.fullmatch(word):
        if stop - len(word) == start:
            return False
        if rules.ordinal_stop and (len(word) < 3 or not word.isdigit()):
            return starts_sentence
    if word == "I" and "The" in rules.starters and following:
        # "said I." ends a sentence; "Mr. I. Newton" does not.
        return starts_sentence or not text[max(0, stop - 4) : stop].endswith(". I")
    last = word.rpartition(".")[2]
    if last != word and word[-1:].isalpha() and len(last) <= 2 and ".." not in word:
        return starts_sentence
    if len(word) == 1 and word not in rules.one_letter_words and (word.lower() != word.upper() or "א" <= word <= "ي"):
        return starts_sentence
    return True
