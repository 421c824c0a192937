"""Find the headings that a file does not mark, and join a chapter's number to its title."""

import re
from collections import Counter, defaultdict
from itertools import accumulate, pairwise

from ebooks.document import BlockKind
from ebooks.language.detection import detect_language, sample_of
from ebooks.text.inline import plain
from ebooks.text.labels import Label, guess_chapter_label, read_label, read_spelt_label
from ebooks.text.parsed_file import Paragraph
from ebooks.text.word_lists import word_set
from ebooks.text.wrapping import ends_sentence, starts_lowercase

_SECTIONS = word_set(
    """preface préface foreword introduction prologue epilogue épilogue afterword conclusion appendix avant-propos
    postface avertissement vorwort vorrede einleitung nachwort prolog epilog prólogo prefacio prefácio epílogo
    introducción introdução prefazione prologo epilogo introduzione voorwoord inleiding förord forord wstęp przedmowa
    předmluva előszó önsöz предисловие пролог эпилог послесловие вступление заключение передмова епілог πρόλογος
    επίλογος הקדמה مقدمة خاتمة 序 序言 序章 前言 楔子 引子 后记 後記 尾声 尾聲 終章
    プロローグ エピローグ あとがき 프롤로그 에필로그"""
)
# Web novels give these a number or a title: "番外二 旧事".
_TITLED_SECTION = re.compile(
    r"(?:番外篇?|楔子|序章|引子|尾[声聲]|[终終]章|[后後][记記])[一二三四五六七八九十\d]{0,3}(?:[\s：:·][^。]{1,30})?"
)
_SPEECH = ("—", "–", "-", "“", '"', "«", "»", "„", "「", "‘", "'", "(", "[")
_INNER_STOP = re.compile(r"\w{4}[.!?] \w|[。！？].")
_MAX_TITLE_LENGTH = 260
_MAX_UNNUMBERED_LENGTH = 70
_MIN_SERIES_LENGTH = 3
_MAX_SPELT_LABEL_LENGTH = 40
_MIN_SPELT_CHAPTER_LENGTH = 200


def find_headings(paragraphs: list[Paragraph]) -> list[Paragraph]:
    body = [paragraph for paragraph in paragraphs if paragraph.aligned]
    marked = sum(paragraph.kind == BlockKind.HEADING for paragraph in body)
    numbered = _numbered_headings(body)
    if marked < _MIN_SERIES_LENGTH and sum(label.rank != 1 for _, label in numbered) < _MIN_SERIES_LENGTH:
        numbered += _spelt_headings(body, {id(paragraph) for paragraph, _ in numbered})
    if marked >= _MIN_SERIES_LENGTH and marked > len(numbered):
        # The file marks its headings, so a lone number in it is a stanza's or a section's.
        numbered = [(paragraph, label) for paragraph, label in numbered if label.keyword and label.rank]
    ranks = sorted({label.rank or 2 for _, label in numbered})
    marked_levels = {
        label.rank or 2: paragraph.level
        for paragraph in body
        if paragraph.kind == BlockKind.HEADING and (label := read_label(plain(paragraph.text), any_keyword=True))
    }
    for paragraph, label in numbered:
        rank = label.rank or 2
        below = max((level for other, level in marked_levels.items() if other < rank), default=0)
        paragraph.kind, paragraph.level = BlockKind.HEADING, marked_levels.get(rank, below + ranks.index(rank) + 1)
    if marked < _MIN_SERIES_LENGTH:
        _mark_unnumbered(body, has_chapters=sum(label.rank != 1 for _, label in numbered) >= _MIN_SERIES_LENGTH)
    return _join_titles(paragraphs)


def _numbered_headings(body: list[Paragraph]) -> list[tuple[Paragraph, Label]]:
    """The unmarked paragraphs that are headings by their label: a known keyword, or a series of numbers or dates."""
    series: defaultdict[tuple[str, bool], list[tuple[Paragraph, Label]]] = defaultdict(list)
    for paragraph in body:
        if paragraph.kind == BlockKind.HEADING or len(paragraph.text) > _MAX_TITLE_LENGTH + 40:
            continue
        text = plain(paragraph.text)
        label = read_label(text, any_keyword=True)
        if label is None and len(text) < _MAX_UNNUMBERED_LENGTH:
            label = guess_chapter_label(text)
        if label and text.count("\n") < 4 and (label.end == len(text) or _is_title(text[label.end :])):
            series[label.keyword, not label.keyword and label.end < len(text)].append((paragraph, label))
    indices = {id(paragraph): index for index, paragraph in enumerate(body)}
    found = []
    dated = [member for members in series.values() for member in members if not member[1].rank]
    for (keyword, has_title), members in series.items():
        if keyword and members[0][1].rank:
            found += _without_stray_doubts(members)
            continue
        counted = _in_sequence(members)
        if has_title or keyword:
            # List items count up too, but they are adjacent, while chapters have text between them.
            steps = [indices[id(later)] - indices[id(earlier)] for (earlier, _), (later, _) in pairwise(counted)]
            if len(dated if keyword else counted) < _MIN_SERIES_LENGTH or steps.count(1) > len(steps) / 4:
                continue
        found += counted
    # If some dates form a series of headings ("May 12", "May 13"), all dates are headings ("June 16").
    if len(dated) >= _MIN_SERIES_LENGTH and any(not label.rank and label.keyword for _, label in found):
        return [member for member in found if member[1].rank] + dated
    return found


def _without_stray_doubts(members: list[tuple[Paragraph, Label]]) -> list[tuple[Paragraph, Label]]:
    """Keep a doubtful label only if its number fits the series, or if its unknown number is one of several."""
    counted = {id(paragraph) for paragraph, _ in _in_sequence(members)}
    spellings = {plain(paragraph.text)[: label.end] for paragraph, label in members if not label.number}
    if len(spellings) >= _MIN_SERIES_LENGTH:
        counted |= {id(paragraph) for paragraph, label in members if not label.number}
    # An unknown number also counts where the numbers on both sides leave a gap for it.
    for (_, before), (paragraph, _), (_, after) in zip(members, members[1:], members[2:], strict=False):
        if before.number and after.number == before.number + 2:
            counted.add(id(paragraph))
    return [(paragraph, label) for paragraph, label in members if not label.is_doubtful or id(paragraph) in counted]


def _spelt_headings(body: list[Paragraph], taken: set[int]) -> list[tuple[Paragraph, Label]]:
    """Short lines that count upwards in words, with no known keyword: "One", "Two", or "First Night"."""
    short = [
        (paragraph, text)
        for paragraph in body
        if len(paragraph.text) < _MAX_SPELT_LABEL_LENGTH and id(paragraph) not in taken
        if (text := plain(paragraph.text))[:1].isalpha() and text.count(" ") < 4 and _may_be_heading(text)
    ]
    if len(short) < _MIN_SERIES_LENGTH:
        return []
    language = detect_language(plain(sample_of(" ".join(paragraph.text for paragraph in body))))
    series: defaultdict[str, list[tuple[Paragraph, Label]]] = defaultdict(list)
    for paragraph, text in short:
        if label := read_spelt_label(text, language):
            series[label.keyword].append((paragraph, label))
    starts = dict(zip(map(id, body), accumulate(len(paragraph.text) for paragraph in body), strict=True))
    found = []
    for members in series.values():
        counted = _in_sequence(members)
        # Someone who counts aloud, or a play's "First Citizen", has little text between the numbers, or repeats them.
        lengths = sorted(starts[id(later)] - starts[id(earlier)] for (earlier, _), (later, _) in pairwise(counted))
        numbers = {label.number for _, label in counted}
        is_series = len(numbers) >= max(_MIN_SERIES_LENGTH, len(members) / 4)
        if is_series and lengths[len(lengths) // 2] >= _MIN_SPELT_CHAPTER_LENGTH:
            found += counted
    return found


def _in_sequence(members: list[tuple[Paragraph, Label]]) -> list[tuple[Paragraph, Label]]:
    """The members whose number is one more than a close earlier member's, or one less than a close later one's."""
    numbers = [label.number for _, label in members]
    return [
        member
        for index, member in enumerate(members)
        if numbers[index] - 1 in numbers[max(0, index - 3) : index]
        or numbers[index] + 1 in numbers[index + 1 : index + 4]
    ]


def _is_title(text: str) -> bool:
    if (
        not text
        or len(text) > _MAX_TITLE_LENGTH
        or starts_lowercase(text)
        or text.endswith((",", ":", ";", "：", "，", "。"))
    ):
        return False
    return text.isupper() or not _INNER_STOP.search(text) or len(text) < _MAX_UNNUMBERED_LENGTH


def _mark_unnumbered(body: list[Paragraph], *, has_chapters: bool) -> None:
    """Mark as headings the named sections ("Preface"), and short lines with extra space above or in capitals."""
    if not body:
        return
    level = max(paragraph.level for paragraph in body) if has_chapters else 1 + any(p.level for p in body)
    usual_gap = Counter(paragraph.gap for paragraph in body).most_common(1)[0][0]
    set_apart, in_capitals = [], []
    for paragraph, following in pairwise(body):
        if paragraph.kind == BlockKind.HEADING or len(paragraph.text) > _MAX_UNNUMBERED_LENGTH:
            continue
        text = plain(paragraph.text)
        if text.rstrip(".: ").lower() in _SECTIONS or _TITLED_SECTION.fullmatch(text):
            paragraph.kind, paragraph.level = BlockKind.HEADING, 1
        elif not has_chapters and following.kind != BlockKind.HEADING and _may_be_heading(text):
            opens_prose = len(following.text) > _MAX_UNNUMBERED_LENGTH
            if paragraph.gap > max(usual_gap, 1) and (opens_prose or following.gap < paragraph.gap):
                set_apart.append(paragraph)
            elif text.isupper() and opens_prose:
                in_capitals.append(paragraph)
    # Prefer spacing as evidence, because signatures are in capitals too.
    for paragraph in next((found for found in (set_apart, in_capitals) if len(found) >= _MIN_SERIES_LENGTH), []):
        paragraph.kind, paragraph.level = BlockKind.HEADING, level


def _may_be_heading(text: str) -> bool:
    is_speech = text.startswith(_SPEECH) or text.endswith(("!", "?", "”", '"', "»", "-", "—"))
    return "\n" not in text and not is_speech and _is_title(text) and not _is_sentence(text)


def _is_sentence(text: str) -> bool:
    return ends_sentence(text) and text.count(" ") > 2 and not text.istitle() and not re.search(r"\d|[A-Z]{3}", text)


def _join_titles(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """A short paragraph under a bare "Chapter 3" is its title if most chapters of the book have one."""
    body = [paragraph for paragraph in paragraphs if paragraph.aligned]
    series: defaultdict[str, list[tuple[Paragraph, Paragraph | None]]] = defaultdict(list)
    for heading, following in pairwise(body):
        if heading.kind == BlockKind.HEADING:
            text = plain(heading.text)
            if (label := read_label(text, any_keyword=True)) and label.end == len(text):
                series[label.keyword].append((heading, following if _may_be_title(following, label) else None))
    joined: set[int] = set()
    for members in series.values():
        titled = [(heading, title) for heading, title in members if title]
        clear_titles = [(heading, title) for heading, title in titled if _is_clearly_title(title)]
        non_dialogue = sum(not plain(title.text).startswith(_SPEECH) for _, title in titled)
        usually_titled = len(members) >= _MIN_SERIES_LENGTH and non_dialogue >= 0.75 * len(members)
        for heading, title in (
            titled if usually_titled else clear_titles if 2 * len(clear_titles) > len(members) else []
        ):
            heading.text += "\n" + title.text.replace("\n", " ")
            heading.bookmark = heading.bookmark or title.bookmark
            joined.add(id(title))
    return [paragraph for paragraph in paragraphs if id(paragraph) not in joined]


def _may_be_title(paragraph: Paragraph, above: Label) -> bool:
    text = plain(paragraph.text)
    if paragraph.kind == BlockKind.HEADING:
        label = read_label(text, any_keyword=True)
        return above.rank > 1 and not (label and (label.keyword or label.end == len(text)))
    if not above.rank and (ends_sentence(text) or len(text) > _MAX_UNNUMBERED_LENGTH):
        return False  # under a date it is a letter's greeting
    return text.count("\n") < (4 if text.isupper() else 2) and _is_title(text)


def _is_clearly_title(paragraph: Paragraph) -> bool:
    text = plain(paragraph.text)
    is_bare = len(text) < _MAX_UNNUMBERED_LENGTH and not ends_sentence(text) and "\n" not in text
    return paragraph.kind == BlockKind.HEADING or text.isupper() or is_bare
