"""Split a paragraph into sentences, inside quotations too.

Common splitters keep a whole quoted speech as one sentence. Here every sentence-final punctuation mark is a candidate
boundary, quoted or not, and the words before and after it decide.
"""

import re
from collections.abc import Iterator

from ebooks.text.abbreviations import is_full_stop, is_spelt_letter, word_before
from ebooks.text.book_usage import BookUsage
from ebooks.text.inline import is_unspaced
from ebooks.text.sentence_rules import Rules, rules_for
from ebooks.text.stops import AMBIGUOUS_STOPS, NOTE_MARKS, UNSPACED_STOPS, final_marks
from ebooks.text.thai import ends_at_spaces

_AHEAD = re.compile(r"""([\s"'`“”‘’«»„‚‹›(\[¿¡—–―*_.…「『（《〈【༄༅\u200e\u200f-]{0,24})(\w*)(\.?)""")
_SPACE = re.compile(r"\s*")
_DASH = re.compile("--|[—–―]")
_UNSPACED_CLOSERS = re.compile("[”’»」』）】〕》〉)]*")
_SPEECH_AFTER_SPEECH = re.compile("[^「」]{6}」(?=「)")
# Half of all sentences end like this. The word is too long for an abbreviation, so no rule need be asked.
_PLAIN_END = re.compile(r"(?<=[a-zà-öø-ÿ]{6})\. [A-Z][a-z]")
_LETTER = re.compile(r"[^\W_]")


def sentence_spans(text: str, language: str, usage: BookUsage | None = None) -> Iterator[tuple[int, int]]:
    """Yield each sentence's half-open range of offsets. `text` must be stripped. Only white space lies between.

    `usage` is the evidence of the whole book. Without it, the paragraph is its own evidence.
    """
    start = 0
    for end in _ends(text, language, usage or BookUsage([text])):
        if start < end < len(text):
            yield start, end
            start = _skip_space(text, end)
    if start < len(text):
        yield start, len(text)


def _skip_space(text: str, offset: int) -> int:
    space = _SPACE.match(text, offset)
    return space.end() if space else offset


def _ends(text: str, language: str, usage: BookUsage) -> Iterator[int]:
    if language in {"th", "lo"}:
        return ends_at_spaces(text)
    ends = _ends_at_punctuation(text, language, usage)
    if language == "ja":
        return iter(sorted([*ends, *(match.end() for match in _SPEECH_AFTER_SPEECH.finditer(text))]))
    return ends


def _ends_at_punctuation(text: str, language: str, usage: BookUsage) -> Iterator[int]:
    rules = rules_for(language)
    final = final_marks(usage.stand_ins)
    first_letter = _LETTER.search(text)
    straight_quotes = counted_to = 0
    for match in final.finditer(text):
        if first_letter is None or match.end() == len(text):
            return
        stop = match.start()
        if stop < first_letter.start():
            continue
        if _PLAIN_END.match(text, stop):
            end = match.end()
        elif match[1][-1] in UNSPACED_STOPS or _is_between_ideographs(text, match) or _lacks_its_space(text, match):
            straight_quotes += text.count('"', counted_to, stop)
            counted_to = stop
            end = _unspaced_end(text, match, rules, inside_straight_quotes=straight_quotes % 2 == 1)
        else:
            end = match.end() if _ends_sentence(text, match, first_letter.start(), rules, language, usage) else 0
        if end and (first_letter := _LETTER.search(text, end)):
            yield end


def _is_between_ideographs(text: str, match: re.Match[str]) -> bool:
    if not is_unspaced(text[match.start() - 1]):
        return False
    return match[1][-1] in "!?" or match[1] == "." or match[2].startswith(("”", "」"))


def _lacks_its_space(text: str, match: re.Match[str]) -> bool:
    """Whether a word follows directly on a stop that can be nothing else, such as a danda."""
    following = text[match.end()]
    if not following.isalpha():
        return False
    if match[1][-1] in AMBIGUOUS_STOPS:
        return (
            (match[1] in {"?", "!", "|", "::"} or match[1] + match[2] in {"?”", "!”"})
            and _is_uncased(following)
            and text[match.start() - 1] > "\u0590"
        )
    return not (match[1] == "۔" and is_spelt_letter(word_before(text, match.start())))


def _is_uncased(letter: str) -> bool:
    return letter.lower() == letter.upper()


def _unspaced_end(text: str, match: re.Match[str], rules: Rules, *, inside_straight_quotes: bool) -> int:
    """The offset at which a sentence ends after punctuation that needs no space after it, or 0 if it goes on."""
    end = match.end(1)
    if match[1] == "．" and text[match.start() - 1].isdigit() and text[end].isdigit():
        return 0
    closers = _UNSPACED_CLOSERS.match(text, end)
    end = closers.end() if closers else end
    if text.startswith('"', end) and (inside_straight_quotes or _has_open_quote(text, end)):
        end += 1
    elif text.startswith(' "', end) and _has_open_quote(text, end):
        end += 2
    is_quoted = end > match.end(1)
    if notes := NOTE_MARKS.match(text, end):
        closers = _UNSPACED_CLOSERS.match(text, notes.end())
        end = closers.end() if closers else end
    following = _skip_space(text, end)
    if text.startswith(tuple("，、；：,;:。．"), following):
        return 0
    # Japanese can quote a question without brackets: "帰るの？と聞いた".
    reported = is_quoted or (match[1] != "。" and text.startswith(("と", "って"), end))
    return 0 if reported and rules.attribution and rules.attribution.match(text, following) else end


def _has_open_quote(text: str, offset: int) -> bool:
    """Whether a curly quotation mark is still open at `offset`. Some files close one with a straight mark."""
    earliest = max(0, offset - 2000)
    return text.rfind("“", earliest, offset) > max(text.rfind(mark, earliest, offset) for mark in '”"')


def _ends_sentence(text: str, match: re.Match[str], start: int, rules: Rules, language: str, usage: BookUsage) -> bool:
    stops, closers, _ = match.groups()
    end = match.end()
    if not text[end].isspace() and not _DASH.match(text, end):
        return False
    ahead = _AHEAD.match(text, end)
    if ahead is None or not ahead[2]:
        return False
    lead, word, word_stop = ahead.groups()
    if word[0].islower() and not _may_start_in_lowercase(match, lead, word, language, usage):
        return False
    # In Armenian a single dot is a semicolon. Urdu puts its stop after initials too.
    if (stops == "." and language == "hy" and (usage.has_own_stop or ":" in text)) or (
        stops == "۔" and is_spelt_letter(word_before(text, match.start()))
    ):
        return False
    if closers[:1] in {")", "]"} and stops != "." and _has_opening_bracket(text, start, end):
        return False
    if stops == "." and not closers:
        following = "" if word_stop and word.isalpha() and len(word) == 1 else word
        return is_full_stop(text, match.start(), start, lead, following, rules, usage)
    # Hebrew and Finnish put no mark between a speech that opens with a dash and its tag.
    is_spoken = closers or _DASH.search(lead) or language == "he" or (language == "fi" and text[0] in "–—-")
    # Scripts without capitals often keep the full stop of a speech before its tag.
    if is_spoken and (stops != "." or (closers and rules.tag_after_full_stop)):
        if rules.attribution and rules.attribution.match(text, _skip_space(text, end)):
            return False
        if closers and stops[-1] in "?!؟" and usage.is_speech_tag(text, end):
            return False
    if word == "I" and language == "en" and not closers and lead.isspace():
        is_interjection = text[start : match.start()].lower() in {"oh", "ah", "alas", "o"} if end - start < 8 else False
        return not (is_interjection or stops in {"...", "…"})
    return True


def _may_start_in_lowercase(match: re.Match[str], lead: str, word: str, language: str, usage: BookUsage) -> bool:
    stops, closers, _ = match.groups()
    # Unicode classes Georgian letters as lowercase, but the script has no capitals.
    if language == "ka" or (stops == "։" and not closers and lead.isspace()):
        return True
    if stops == "." and not closers and lead in {" '", " ’"} and word in {"t", "s", "k"}:
        return True  # Dutch: 't, 's, 'k
    # After a question or a cry that is quoted, the small letter starts a speech tag.
    is_end = stops == "." or (len(stops) == 1 and stops != "…" and not closers and not _DASH.search(lead))
    return is_end and (language in {"grc", "la"} or usage.starts_in_lowercase)


def _has_opening_bracket(text: str, start: int, end: int) -> bool:
    earliest = max(start, end - 300)
    return max(text.rfind("(", earliest, end), text.rfind("[", earliest, end)) >= 0
