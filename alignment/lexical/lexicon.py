"""The book's own lexicon: IBM Model 1 both ways, trained to agree, with the prior as its starting counts.

Every estimate leaves out the link that it is used on, in training and afterwards. Otherwise the lexicon would
only confirm the first guess.
"""

import math
from typing import NamedTuple

import numpy as np

from alignment.lexical.prior import WordPairTable, distinct_pairs
from alignment.numeric.kernels import Floats, Ints, kernel, ragged, sums_by
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext, Vocabulary

PRIOR_STRENGTH = 2.5  # in occurrences of a word
EM_ROUNDS = 4
MAX_REPEATS = 8  # of a word in a link or a sentence; more would only cost time
MAX_LINK_TOKENS = 400  # a side; learning is quadratic in it
NULL_ODDS = 0.5  # the weight of a token translating nothing, against the odds of its matches
# A Cauchy curve over the difference of two tokens' relative positions favours a link's diagonal.
DIAGONAL_HEIGHT, DIAGONAL_WIDTH = 2.4, 0.17

# Two words outside the prior are tried as a pair if they share links more often than chance would have it.
MIN_SURPRISE = 6.0  # nats; the Poisson log likelihood ratio of their shared links
MIN_LIFT, MIN_OVERLAP = 1.5, 0.04  # shared links over those expected, and over those of the rarer word
MAX_PARTNERS = 12  # of a source word

# A word's local rate mixes its rate in the book with its rate in the tokens around.
LOCAL_REACH, BOOK_SHARE, LOCAL_SHARE = 150, 0.6, 0.4
SELF_DISCOUNT = 0.9  # the token itself hardly counts


class Lexicon(NamedTuple):
    """Translation probabilities, laid out for the tokens of one bitext.

    P(token e | token f) is `(counts[pair, side of e] - the count from their own link) / totals[f]`.
    """

    rows: Ints  # [source word + 1] first pair
    partners: Ints  # [pair] target word
    counts: Floats  # [pair, side]
    totals: Floats  # [token]
    known: Floats  # [token] the probability that it is translated by one of its partners
    rates: Floats  # [token] its word's relative frequency around it
    own_spans: Ints  # [source sentence, 2] the range of entries from its own link, which are left out
    own_pairs: Ints  # [entry]
    own_counts: Floats  # [entry]


class Counts(NamedTuple):
    """Expected counts of word pairs. Unlike a `Lexicon`, they are not tied to the tokens of one bitext."""

    pairs: WordPairTable
    totals: Floats  # [word]
    rates: Floats  # [word]

    @classmethod
    def from_prior(cls, prior: WordPairTable, vocabulary: Vocabulary) -> "Counts":
        totals = np.full(len(vocabulary.stems), PRIOR_STRENGTH)
        return cls(WordPairTable(prior.words, prior.values * PRIOR_STRENGTH), totals, vocabulary.rates())

    def mass(self) -> Floats:
        """The sum of the counts of each word's translations. Returns [word]."""
        return sums_by(self.pairs.words.ravel(), self.pairs.values[:, ::-1].ravel(), len(self.totals))

    def lexicon(self, bitext: Bitext) -> Lexicon:
        return Lexicon(
            np.searchsorted(self.pairs.words[:, 0], np.arange(len(self.totals) + 1)),
            self.pairs.words[:, 1].astype(np.int32),
            np.ascontiguousarray(self.pairs.values, dtype=np.float64),
            self.totals[bitext.words],
            np.minimum(self.mass() / self.totals, 1)[bitext.words],
            _local_rates(bitext.words, self.rates),
            np.zeros((bitext.split, 2), np.int64),
            np.zeros(0, np.int64),
            np.zeros(0),
        )


def learn_lexicon(
    bitext: Bitext, start: Counts, links: Edges, min_surprise: float = MIN_SURPRISE
) -> tuple[Lexicon, Counts]:
    """Learns word translations from `links`, which are pairs in order, starting from the counts in `start`."""
    corner = np.array([0, bitext.split])
    first, stop = bitext.starts[links.starts + corner], bitext.starts[links.stops + corner]
    usable = ((stop > first) & (stop - first <= MAX_LINK_TOKENS)).all(axis=1)
    links, first, stop = links[usable], first[usable], stop[usable]
    vocabulary_size = len(start.totals)

    tokens, owners = ragged(first.T.ravel(), stop.T.ravel())
    keys = bitext.words[tokens].astype(np.int64) * max(len(links), 1) + owners % max(len(links), 1)
    distinct, where, repeats = np.unique(keys, return_inverse=True, return_counts=True)
    word_rows = np.searchsorted(distinct // max(len(links), 1), np.arange(vocabulary_size + 1))
    found, dice_scores = _associated_pairs(
        bitext.words, first, stop, word_rows, distinct % max(len(links), 1), min_surprise
    )
    pairs, places = distinct_pairs(np.concatenate([start.pairs.words, found]))
    table = WordPairTable(pairs, np.zeros((len(pairs), 2)))
    table.values[places[: len(start.pairs.words)]] = start.pairs.values
    initial = table.values.mean(axis=1) / PRIOR_STRENGTH
    initial[places[len(start.pairs.words) :]] += dice_scores**2

    occurrences = np.bincount(bitext.words[tokens], minlength=vocabulary_size)
    counts = Counts(table, start.totals + occurrences, start.rates)
    lexicon = counts.lexicon(bitext)
    lexicon.totals[tokens] -= repeats[where]
    cooccurrences = _list_cooccurrences(bitext.words, first, stop, lexicon.rows, lexicon.partners)
    learnt, own, by_token = _run_em(cooccurrences, lexicon, initial.clip(0, 1), stop - first)

    counts = Counts(WordPairTable(table.words, table.values + learnt[:, None]), counts.totals, counts.rates)
    mass = counts.mass()[bitext.words]
    mass[tokens] -= sums_by(where, by_token[tokens])[where]
    spans = np.zeros((bitext.split, 2), np.int64)
    sentences, link_numbers = ragged(links.starts[:, 0], links.stops[:, 0])
    spans[sentences] = np.stack([cooccurrences.entry_starts[:-1], cooccurrences.entry_starts[1:]], axis=1)[link_numbers]
    lexicon = lexicon._replace(
        counts=counts.pairs.values,
        known=(mass / lexicon.totals).clip(0, 1),
        own_spans=spans,
        own_pairs=cooccurrences.entry_pairs,
        own_counts=own,
    )
    return lexicon, counts


class Cooccurrences(NamedTuple):
    """Every two tokens in one link whose words are a candidate pair. An entry is one word pair in one link."""

    tokens: Ints  # [cooccurrence, side]
    entries: Ints  # [cooccurrence]
    nearness: Floats  # [cooccurrence] favours the link's diagonal; about 1 on average
    entry_pairs: Ints  # [entry]
    entry_starts: Ints  # [link + 1]


@kernel
def _run_em(
    cooccurrences: Cooccurrences, lexicon: Lexicon, initial: Floats, sizes: Ints
) -> tuple[Floats, Floats, Floats]:
    """Leave-one-out EM, in which a word link counts as the product of its posteriors in both directions.

    `initial` is [pair] and `sizes` is [link, side] tokens. Returns expected counts by [pair], [entry] and [token].
    """
    tokens, entries, nearness, entry_pairs, entry_starts = cooccurrences
    prior, totals, rates = lexicon.counts, lexicon.totals, lexicon.rates
    own, learnt, by_token = np.zeros(len(entry_pairs)), np.zeros(len(initial)), np.zeros(len(totals))
    for cooccurrence in range(len(entries)):
        own[entries[cooccurrence]] += initial[entry_pairs[entries[cooccurrence]]] * min(nearness[cooccurrence], 1)
    for remaining in range(EM_ROUNDS, -1, -1):
        learnt.fill(0)
        for entry in range(len(own)):
            learnt[entry_pairs[entry]] += own[entry]
        if not remaining:
            break
        odds_sums, estimated, by_token = np.zeros(len(totals)), np.zeros(len(own)), np.zeros(len(totals))
        for normalising in range(2):  # the first pass sums each token's odds
            link = 0
            for cooccurrence in range(len(entries)):
                entry, share = entries[cooccurrence], 1.0
                while entry >= entry_starts[link + 1]:
                    link += 1
                elsewhere = max(learnt[entry_pairs[entry]] - own[entry], 0)
                for side in range(2):
                    token, other = tokens[cooccurrence, side], tokens[cooccurrence, 1 - side]
                    # The token's odds of translating the other one, against translating nothing.
                    odds = nearness[cooccurrence] / (totals[other] * rates[token] * sizes[link, 1 - side])
                    odds *= elsewhere + prior[entry_pairs[entry], side]
                    if normalising:
                        share *= odds / (odds_sums[token] + NULL_ODDS)
                    else:
                        odds_sums[token] += odds
                if normalising:
                    estimated[entry] += share
                    by_token[tokens[cooccurrence, 0]] += share
                    by_token[tokens[cooccurrence, 1]] += share
        own = estimated
    return learnt, own, by_token


@kernel
def _local_rates(words: Ints, rates: Floats) -> Floats:
    """The relative frequency of each token's word, raised where it recurs nearby. Returns [token].

    Such a word is the passage's topic, and says little about which sentence is meant.
    """
    reach = LOCAL_REACH
    nearby, local = np.zeros(len(rates), np.int32), np.empty(len(words))
    for token in range(-reach, len(words)):
        if token + reach < len(words):
            nearby[words[token + reach]] += 1
        if token > reach:
            nearby[words[token - reach - 1]] -= 1
        if token >= 0:
            word = words[token]
            local[token] = BOOK_SHARE * rates[word] + LOCAL_SHARE * (nearby[word] - SELF_DISCOUNT) / (2 * reach)
    return local


@kernel
def _associated_pairs(
    words: Ints, first: Ints, stop: Ints, word_rows: Ints, word_links: Ints, min_surprise: float
) -> tuple[Ints, Floats]:
    """The word pairs that share links far more often than chance. Returns [pair, side] and Dice scores [pair]."""
    size = len(word_rows) - 1
    together, last_seen, met = np.zeros(size, np.int64), np.full(size, -1), np.empty(size, np.int64)
    pairs, dice_scores, count = np.empty((size * MAX_PARTNERS, 2), np.int32), np.empty(size * MAX_PARTNERS), 0
    surprises = np.empty(MAX_PARTNERS)
    for word in range(size):
        links = word_rows[word + 1] - word_rows[word]
        if links < 2:
            continue
        distinct = 0
        for row in range(word_rows[word], word_rows[word + 1]):
            for other in words[first[word_links[row], 1] : stop[word_links[row], 1]]:
                if other == word:  # the source's words come first, and they are done
                    return pairs[:count], dice_scores[:count]
                if last_seen[other] != row:
                    last_seen[other] = row
                    met[distinct] = other
                    distinct += together[other] == 0
                    together[other] += 1
        kept = 0
        for other in met[:distinct]:
            both, others = together[other], word_rows[other + 1] - word_rows[other]
            together[other] = 0
            expected = links * others / len(first)
            if both < 2 or both < MIN_LIFT * expected or both < MIN_OVERLAP * min(links, others):
                continue
            surprise = both * math.log(both / expected) - both + expected
            slot = kept if kept < MAX_PARTNERS else int(surprises.argmin())
            if surprise > min_surprise and (slot == kept or surprise > surprises[slot]):
                surprises[slot], dice_scores[count + slot] = surprise, 2 * both / (links + others)
                pairs[count + slot, 0], pairs[count + slot, 1] = word, other
                kept = max(kept, slot + 1)
        count += kept
    return pairs[:count], dice_scores[:count]


@kernel
def _list_cooccurrences(words: Ints, first: Ints, stop: Ints, rows: Ints, partners: Ints) -> Cooccurrences:
    """Finds the lexicon's word pairs in each link. `first` and `stop` are [link, side] tokens."""
    latest, earlier = np.full(len(rows), -1), np.empty(len(words), np.int64)
    entry_starts = np.zeros(len(first) + 1, np.int64)
    room = 0
    for _ in range(2):  # the first pass only counts
        tokens, entries = np.empty((room, 2), np.int32), np.empty(room, np.int32)
        nearness, entry_pairs = np.empty(room), np.empty(room, np.int64)
        entry_of_pair, count, entry_count = np.full(len(partners), -1), 0, 0
        for link in range(len(first)):
            for target in range(first[link, 1], stop[link, 1]):
                earlier[target], latest[words[target]] = latest[words[target]], target
            for source in range(first[link, 0], stop[link, 0]):
                place = (source - first[link, 0] + 0.5) / (stop[link, 0] - first[link, 0])
                for pair in range(rows[words[source]], rows[words[source] + 1]):
                    target = latest[partners[pair]]
                    if target >= 0 and entry_of_pair[pair] < entry_starts[link]:
                        entry_of_pair[pair] = entry_count
                        entry_count += 1
                    for _repeat in range(MAX_REPEATS):
                        if target < 0:
                            break
                        if room:
                            gap = place - (target - first[link, 1] + 0.5) / (stop[link, 1] - first[link, 1])
                            tokens[count, 0], tokens[count, 1], entries[count] = source, target, entry_of_pair[pair]
                            nearness[count], entry_pairs[entry_of_pair[pair]] = (
                                DIAGONAL_HEIGHT / (1 + (gap / DIAGONAL_WIDTH) ** 2),
                                pair,
                            )
                        count += 1
                        target = earlier[target]
            for target in range(first[link, 1], stop[link, 1]):
                latest[words[target]] = -1
            entry_starts[link + 1] = entry_count
        room = count
    return Cooccurrences(tokens, entries, nearness, entry_pairs[:entry_count].copy(), entry_starts)
