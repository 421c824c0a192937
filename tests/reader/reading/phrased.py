"""A short book with every kind of phrase: in order, swapped, left out, added and strayed."""

from itertools import pairwise

from alignment.types import Phrase
from reader.library.areas import SIDES
from reader.library.phrases import stored_phrase
from reader.words.texts import EditionText
from tests.factories import make_alignment

ENGLISH = [
    "# The ferry",
    [
        "When the ferry had left the harbour, Marthe went up on the deck alone, "
        "and she counted all the lamps on the quay.",
        "Nobody waved.",
    ],
    [
        "She did not go below until the island came in sight, "
        "because the cabin smelled of tar and of last year’s apples.",
        "The dog was waiting, as it did every evening, at the top of the steps.",
    ],
    ["She rang the bell, and then she waited.", "The door opened."],
]
FRENCH = [
    "# Le bac",
    [
        "Quand le bac eut quitté le port, Marthe monta seule sur le pont, et elle compta tous les réverbères du quai.",
        "Personne ne fit signe.",
    ],
    [
        "Comme la cabine sentait le goudron et les pommes de l’an passé, elle ne descendit pas avant de voir l’île.",
        "Le chien attendait en haut des marches, la queue basse.",
    ],
    ["Elle sonna.", "Puis elle attendit, et la porte s’ouvrit."],
]
# By how each side begins. A phrase runs up to the next one, and "" is an empty side.
PHRASES = [
    ("The ferry", "Le bac"),
    ("When the", "Quand le"),
    ("Marthe went", "Marthe monta"),
    ("and she counted", "et elle compta"),
    ("Nobody", "Personne"),
    ("She did not", "elle ne descendit"),
    ("because the", "Comme la"),
    ("The dog", "Le chien"),
    ("as it did", ""),
    ("at the top", "en haut"),
    ("", "la queue"),
    ("She rang", "Elle sonna"),
    ("and then", "Puis elle"),
    ("The door", "et la porte"),
]
DOUBTFUL_STRAY = [(1, 1)] * 5 + [(1, 1, 0.3)] * 2


def make_phrased_book(owner):
    return cut_book(make_alignment(owner, ENGLISH, FRENCH, DOUBTFUL_STRAY), PHRASES)


def cut_book(alignment, beginnings):
    """Stores phrases as the job would. Each is listed by the link that holds its source, or else its target."""
    links = list(alignment.links.all())
    source, target = (_ranges(alignment, side, [each[n] for each in beginnings]) for n, side in enumerate(SIDES))
    for link in links:
        own = [
            (s, t)
            for s, t in zip(source, target, strict=True)
            if (s.start in link.source if s else t.start in link.target)
        ]
        link.phrases = [stored_phrase(Phrase(s or link.source[:0], t or link.target[:0]), link) for s, t in own]
        link.save()
    return alignment


def _ranges(alignment, side, beginnings):
    edition = alignment.edition(side)
    text = EditionText(edition).text(range(edition.length))
    starts = {words: text.index(words) for words in beginnings if words}
    ends = dict(pairwise([*sorted(starts.values()), edition.length]))
    return [range(starts[words], ends[starts[words]]) if words else range(0) for words in beginnings]
