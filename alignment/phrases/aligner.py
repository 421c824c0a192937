"""Pairs of sentences in, word links and phrase pairs out."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from alignment.lexical.vectors import KnownVectors
from alignment.methods.crf.book_cache import BookCache
from alignment.numeric.kernels import one_blas_thread
from alignment.phrases.decoding import decode
from alignment.phrases.evidence import PhraseEvidence, gather_evidence
from alignment.phrases.sides import Lines, read_side
from alignment.phrases.weights import PhraseWeights, shipped_weights
from alignment.text.language import known_language
from alignment.types import AlignmentError, Dictionary, Phrase, Progress
from alignment.words import WordLink, WordWeights, token_spans
from alignment.words.linking import link_words

WORDS_SHARE = 0.9  # of the time


@dataclass(frozen=True)
class PairDetail:
    """All that is found inside one pair."""

    tokens: tuple[Sequence[tuple[int, int]], Sequence[tuple[int, int]]]  # each side's, as ranges of its characters
    words: list[WordLink]  # by token
    phrases: list[Phrase]


def align_phrases(
    pairs: Sequence[tuple[str, str]],
    languages: tuple[str, str] = ("und", "und"),
    *,
    dictionary: Dictionary | None = None,
    vectors: bool = True,
    progress: Progress | None = None,
) -> list[list[Phrase]]:
    """The phrases of each pair of texts, learnt from all the pairs. Together they hold every character once.

    `pairs` are a book's links in order, those with an empty side included. Languages that are not given are detected.
    """
    details = align_pairs(pairs, languages, dictionary=dictionary, vectors=vectors, progress=progress)
    return [detail.phrases for detail in details]


def align_pairs(
    pairs: Sequence[tuple[str, str]],
    languages: tuple[str, str],
    *,
    dictionary: Dictionary | None = None,
    vectors: bool = True,
    progress: Progress | None = None,
    memory: bytes = b"",
) -> list[PairDetail]:
    """Word links and phrases in one pass. Put `("", "")` between pairs that are not neighbours in the book.

    `memory` is the book's `Alignment.memory`. The words that have vectors there are not encoded again.
    """
    if not all(isinstance(pair, tuple | list) and [*map(type, pair)] == [str, str] for pair in pairs):
        raise AlignmentError("Each pair must be two strings: the source's text and the target's.")
    source, target = (raw_lines([pair[side] for pair in pairs], languages[side]) for side in (0, 1))
    known = cache.known_vectors() if (cache := BookCache.unpack(memory)) else None
    words, evidence = examine(source, target, dictionary=dictionary, vectors=vectors, progress=progress, known=known)
    phrases = phrases_from(evidence, shipped_weights(), strays=True) if evidence else []
    return list(map(PairDetail, zip(source.spans, target.spans, strict=True), words, phrases))


def align_token_phrases(
    source: Sequence[Sequence[str]],
    target: Sequence[Sequence[str]],
    languages: tuple[str, str],
    *,
    dictionary: Dictionary | None = None,
    vectors: bool = True,
    word_weights: WordWeights | None = None,
    weights: PhraseWeights | None = None,
    progress: Progress | None = None,
) -> list[list[Phrase]]:
    """For tokenised lines, which need not follow each other. The phrases' ranges count tokens."""
    sides = tokenised_lines(source, languages[0]), tokenised_lines(target, languages[1])
    _, evidence = examine(*sides, dictionary=dictionary, vectors=vectors, weights=word_weights, progress=progress)
    return in_tokens(phrases_from(evidence, weights or shipped_weights(), strays=False), sides) if evidence else []


def raw_lines(texts: Sequence[str], language: str) -> Lines:
    language = known_language(language, texts)
    return Lines(texts, [token_spans(text, language) for text in texts], language)


def tokenised_lines(lines: Sequence[Sequence[str]], language: str) -> Lines:
    spans = []
    for tokens in lines:
        line, start = [], 0
        for token in tokens:
            line.append((start, start + len(token)))
            start += len(token) + 1
        spans.append(line)
    return Lines([" ".join(tokens) for tokens in lines], spans, language)


def in_tokens(phrases: list[list[Phrase]], sides: tuple[Lines, Lines]) -> list[list[Phrase]]:
    def tokens(side: int, line: int, characters: range) -> range:
        return range(*(bisect_left(sides[side].spans[line], (end, 0)) for end in (characters.start, characters.stop)))

    return [
        [Phrase(tokens(0, line, each.source), tokens(1, line, each.target), each.confidence) for each in found]
        for line, found in enumerate(phrases)
    ]


def examine(
    source: Lines,
    target: Lines,
    *,
    dictionary: Dictionary | None = None,
    vectors: bool = True,
    weights: WordWeights | None = None,
    progress: Progress | None = None,
    known: KnownVectors | None = None,
) -> tuple[list[list[WordLink]], PhraseEvidence | None]:
    """The word links, and the evidence for phrases unless there are no lines."""
    report = progress or (lambda stage, share: None)
    tokens = source.tokens(), target.tokens()
    words, posteriors = link_words(
        *tokens,
        (source.language, target.language),
        dictionary=dictionary,
        vectors=vectors,
        weights=weights,
        progress=lambda stage, share: report(stage, share * WORDS_SHARE),
        known=known,
    )
    if not words:
        return [], None
    report("Finding phrases", WORDS_SHARE)
    return words, gather_evidence((read_side(source, tokens[0]), read_side(target, tokens[1])), posteriors)


def phrases_from(evidence: PhraseEvidence, weights: PhraseWeights, *, strays: bool) -> list[list[Phrase]]:
    """Each line's phrases as ranges of characters, in the order of the source."""
    source, target = evidence.sides
    with one_blas_thread():
        found = sorted(
            decode(evidence, weights, strays=strays), key=lambda p: (p.source.start, p.source.stop, p.target.start)
        )
    phrases: list[list[Phrase]] = [[] for _ in source.texts]
    for slots in found:
        line, target_line = int(source.line[slots.source.start]), int(target.line[slots.target.start])
        ranges = source.characters(line, slots.source), target.characters(target_line, slots.target)
        phrases[line].append(Phrase(*ranges, slots.confidence, stray=target_line - line))
    _add_wordless_text(phrases, evidence)
    return phrases


def _add_wordless_text(phrases: list[list[Phrase]], evidence: PhraseEvidence) -> None:
    """A side with no word, such as a row of stars, goes with the rest of its link."""
    for line, texts in enumerate(zip(*(side.texts for side in evidence.sides), strict=True)):
        if any(texts) and not (evidence.is_pair[line] or evidence.is_null[line]):
            phrases[line] = [Phrase(range(len(texts[0])), range(len(texts[1])), 1.0)]
