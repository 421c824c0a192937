"""The compiled feature kernels, against slow versions written straight from the definitions."""

import math
from itertools import combinations, pairwise
from types import SimpleNamespace

import numpy as np
import pytest

from alignment import Text
from alignment.lexical.lexicon import learn_lexicon
from alignment.lexical.matches import MIN_RATIO, TRUST, find_matches
from alignment.methods.crf import draft_features, token_features
from alignment.methods.crf.book import read_book
from alignment.methods.crf.draft_features import BandFeatureExtractor, length_variance
from alignment.methods.crf.token_features import ChainFeature, GainFeature, chain_features, token_gains
from alignment.methods.crf.weights import shipped_weights
from alignment.search.band import Band
from alignment.text.punctuation import Pause, Trait
from alignment.training.crf.draft_model import gold_path
from tests.alignment.invented import as_gold, invent

SPREAD, ROWS = 1.7, 14


def with_varied_punctuation(text, rng):
    forms = ["{}", "{}", "{}", "“{}”", "{};"]
    sentences = [forms[rng.integers(len(forms))].format(sentence) for sentence in text.sentences]
    starts = np.flatnonzero(rng.random(len(sentences)) < 0.3).tolist()
    return Text(sentences, text.language, paragraph_starts=starts)


@pytest.fixture(scope="module")
def case():
    """The first rows of a band around an invented book's true links, with the lexicon learnt from them."""
    gold, rng = as_gold(invent(150)), np.random.default_rng(0)
    texts = [with_varied_punctuation(text, rng) for text in (gold.source, gold.target)]
    book, path = read_book(*texts, None, None, shipped_weights().words), gold_path(gold)
    bitext, lexicon = book.bitext, learn_lexicon(book.bitext, book.counts, path)[0]
    band = Band.around(path, bitext.shape, 1)
    extractor = BandFeatureExtractor(bitext, lexicon, SPREAD, np.ones(sum(bitext.shape), bool))
    edges, features = extractor.describe(band, 0, ROWS)
    cells = band.cells(0, ROWS + draft_features.MAX_LINK_SIZE)
    matches = find_matches(bitext, lexicon, cells)
    return SimpleNamespace(bitext=bitext, lexicon=lexicon, cells=cells, matches=matches, edges=edges, features=features)


def sentences_of(bitext, link):
    return link.source, range(bitext.split + link.target.start, bitext.split + link.target.stop)


def tokens_of(bitext, sentences):
    return range(bitext.starts[sentences[0]], bitext.starts[sentences[-1] + 1])


def token_gain(case, token, side, others, nearness=lambda token, other: 1):
    """The log of P(token | the other side) / P(token), and the part of that ratio which comes from matches."""
    tokens, ratios = case.matches.tokens, case.matches.ratios
    own = [match for match in np.flatnonzero(tokens[:, side] == token) if int(tokens[match, 1 - side]) in others]
    weight = TRUST / (len(others) + 1)
    matched = weight * sum(ratios[match, side] * nearness(token, tokens[match, 1 - side]) for match in own)
    return math.log(1 - weight * case.lexicon.known[others].sum() + matched), matched


def test_matches_are_the_token_pairs_that_the_lexicon_favours_without_their_own_link(case):
    bitext, lexicon, expected = case.bitext, case.lexicon, {}
    for cell, (i, j) in enumerate(case.cells.pairs()):
        entries = slice(*lexicon.own_spans[i])
        own = dict(zip(lexicon.own_pairs[entries], lexicon.own_counts[entries], strict=True))
        for source in tokens_of(bitext, [i]):
            word = bitext.words[source]
            pairs = {lexicon.partners[pair]: pair for pair in range(lexicon.rows[word], lexicon.rows[word + 1])}
            for target in tokens_of(bitext, [bitext.split + j]):
                if (pair := pairs.get(bitext.words[target])) is not None:
                    counts = (lexicon.counts[pair] - own.get(pair, 0)).clip(0)
                    ratios = counts / lexicon.totals[[target, source]] / lexicon.rates[[source, target]]
                    if ratios.mean() > MIN_RATIO:
                        expected[cell, source, target] = pytest.approx(ratios, rel=1e-3, abs=1e-3)
    cells = np.repeat(np.arange(len(case.matches.starts) - 1), np.diff(case.matches.starts))
    found = {(cell, *pair): ratios for cell, pair, ratios in zip(cells, *case.matches[1:], strict=True)}
    assert len(expected) > 50
    assert found == expected


def slow_draft_features(case, link):
    bitext, sides = case.bitext, sentences_of(case.bitext, link)
    tokens, traits = [tokens_of(bitext, side) for side in sides], bitext.traits
    gain = sum(token_gain(case, token, side, tokens[1 - side])[0] for side in (0, 1) for token in tokens[side])
    count, known = sum(map(len, tokens)) + 6, sum(case.lexicon.known[side].sum() for side in tokens)
    lengths = [np.diff(bitext.boundaries)[side] for side in sides]
    source, target = map(sum, lengths)
    mean = (source + target) / 2
    clauses = [np.count_nonzero(bitext.pauses[side]) for side in tokens]
    quotes = [traits[side, Trait.QUOTES].sum() for side in sides]
    first, last = traits[[side[0] for side in sides]], traits[[side[-1] for side in sides]]
    joins = [sentence for side in sides for sentence in side[1:]]
    return {
        "words": gain / 10,
        "words_per_token": gain / count,
        "known_words": known / 10,
        "known_share": known / count,
        "length_surprise": math.log1p((source - target) ** 2 / (3 * SPREAD * length_variance(mean))),
        "length_ratio": abs(source - target) / (source + target + 20),
        "length": mean / 50,
        "log_length": math.log((mean + 5) / 80),
        "sentence_log_lengths": np.log((np.concatenate(lengths) + 5) / 80).sum(),
        "clauses_differ": np.ptp(clauses) / math.sqrt(sum(clauses) + 1),
        "quotes_differ": min(np.ptp(quotes), 2),
        "both_questions": last[:, Trait.QUESTION].min(),
        "question_differs": np.ptp(last[:, Trait.QUESTION]),
        "exclamation_differs": np.ptp(last[:, Trait.EXCLAMATION]),
        "speech_differs": np.ptp(first[:, Trait.OPENS_SPEECH]),
        "weak_joins": sum(traits[join - 1, Trait.WEAK_END] or traits[join, Trait.LOWER_START] for join in joins),
        "paragraph_joins": sum(traits[join, Trait.PARAGRAPH] for join in joins),
        "both_paragraphs": first[:, Trait.PARAGRAPH].min(),
        "paragraph_differs": np.ptp(first[:, Trait.PARAGRAPH]),
    }


def test_draft_features_equal_their_definitions(case):
    is_pair = case.edges.is_pair
    assert not case.features[~is_pair].any()
    assert case.features[is_pair].any(axis=0).all(), "the text must exercise every feature"
    for link, row in zip(case.edges[is_pair].links(), case.features[is_pair], strict=True):
        found = dict(zip(draft_features.NAMES, row, strict=True))
        assert found == pytest.approx(slow_draft_features(case, link), abs=1e-4)


def slow_gains(case, link, side):
    bitext, sides = case.bitext, sentences_of(case.bitext, link)
    own, others = tokens_of(bitext, sides[side]), tokens_of(bitext, sides[1 - side])
    positions = bitext.positions
    lengths = {span: positions[span.stop] - positions[span.start] + 1 for span in (own, others)}
    width = 0.1 + 28 / sum(lengths.values())

    def nearness(token, other):
        here, there = (
            (positions[n] - positions[span.start]) / lengths[span] for n, span in [(token, own), (other, others)]
        )
        return 1 / (1 + ((here - there) / width) ** 2) / (2 * width * math.atan(0.5 / width))

    plain = {token: token_gain(case, token, side, others) for token in own}
    placed = {token: token_gain(case, token, side, others, nearness)[0] for token in own}
    unmatched = token_gain(case, -1, side, others)[0]
    by_sentence = [[placed[token] for token in tokens_of(bitext, [sentence])] for sentence in sides[side]]
    return {
        "gain": sum(gain for gain, _ in plain.values()),
        "placed_gain": sum(placed.values()),
        "first_gain": sum(by_sentence[0]),
        "last_gain": sum(by_sentence[-1]),
        "worst_gain": min(sum(gain - unmatched for gain in gains) / (len(gains) + 2) for gains in by_sentence),
        "head_gain": sum(placed[token] for token in own[:5]),
        "tail_gain": sum(placed[token] for token in own[-5:]),
        "missing": sum(case.lexicon.known[token] ** 2 / (1 + 3 * plain[token][1]) for token in own),
    }


def test_token_gains_equal_their_definitions(case):
    pairs = case.edges[case.edges.is_pair][::3]
    gains = token_gains(case.bitext, case.lexicon.known, case.cells, case.matches, pairs.starts, pairs.sizes)
    assert gains[:, :, GainFeature.GAIN].max() > 3
    for link, row in zip(pairs.links(), gains, strict=True):
        for side in (0, 1):
            found = {feature.key: row[side, feature] for feature in GainFeature}
            assert found == pytest.approx(slow_gains(case, link, side), abs=1e-3)


def slow_chain(start, stop, anchors):
    """Tries every subset of the anchors, which are (source position, target position, posterior)."""
    chains = []
    for size in range(len(anchors) + 1):
        for chosen in combinations(sorted(anchors), size):
            points = np.array([start, *(anchor[:2] for anchor in chosen), stop])
            steps = np.diff(points, axis=0)
            if (steps > 0).all():
                costs = [0.25 * (math.sqrt(1 + (a - b) ** 2 / (a + b + 20) / 2) - 1) for a, b in steps]
                chains.append((sum(anchor[2] for anchor in chosen) - sum(costs), points))
    return max(chains, key=lambda chain: chain[0])


def slow_chain_features(bitext, sides, points, side):
    own, other = points[:, side], points[:, 1 - side]
    surpluses = [max(a - b, 0) / math.sqrt(a + b + 20) for a, b in zip(np.diff(own), np.diff(other), strict=True)]
    inner = tokens_of(bitext, sides[1 - side])[:-1]
    pauses = {bitext.positions[token + 1]: bitext.pauses[token] for token in inner if bitext.pauses[token]}
    faced = [pauses, [at for at in pauses if pauses[at] == Pause.STRONG], bitext.boundaries[sides[1 - side][1:]]]
    joins = []
    for join in bitext.boundaries[sides[side][1:]]:
        expected, reach = np.interp(join, own, other), 7.5 + 0.25 * np.abs(own - join).min()
        joins.append([max((1 / (1 + ((at - expected) / reach) ** 2) for at in kind), default=0) for kind in faced])
    return {
        "head_surplus": surpluses[0],
        "tail_surplus": surpluses[-1],
        "inner_surplus": max(surpluses[1:-1], default=0),
        "worst_join": max((1 - pause for pause, _, _ in joins), default=0),
        "strong_joins": sum(strong for _, strong, _ in joins),
        "joins_meet": max((meets for _, _, meets in joins), default=0),
    }


@pytest.mark.parametrize("seed", range(6))
def test_the_chain_of_word_links_is_the_best_of_all_subsets(case, seed):
    rng, bitext, matches = np.random.default_rng(seed), case.bitext, case.matches
    pairs = case.edges[case.edges.is_pair & (case.edges.sizes.min(axis=1) > 1)]
    edge = pairs[rng.integers(len(pairs), size=1)]
    sides = sentences_of(bitext, edge.links()[0])
    inside = np.all([np.isin(matches.tokens[:, side], tokens_of(bitext, sides[side])) for side in (0, 1)], axis=0)
    chosen, posteriors = rng.permutation(np.flatnonzero(inside))[:9], np.full(len(inside), 0.01)
    posteriors[chosen] = rng.uniform(2 * token_features.MIN_ANCHOR_POSTERIOR, 1, len(chosen))
    middles = np.array([(start + stop) / 2 for start, stop in pairwise(bitext.positions)])
    start, stop = ([bitext.boundaries[getattr(side, end)] for side in sides] for end in ("start", "stop"))
    score, points = slow_chain(start, stop, [(*middles[matches.tokens[n]], posteriors[n]) for n in chosen])

    scores, features = chain_features(bitext, case.cells, matches, posteriors, edge.starts, edge.sizes)
    assert scores[0] == pytest.approx(score, abs=1e-4)
    for side in (0, 1):
        found = {feature.key: features[0, side, feature] for feature in ChainFeature}
        assert found == pytest.approx(slow_chain_features(bitext, sides, points, side), abs=1e-4)
