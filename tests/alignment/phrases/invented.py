"""A made-up book and its translation into another script, whose true clauses are known."""

from random import Random

_spelling = Random(0)
_WORDS = [
    ("".join(_spelling.choices("bdgklaiu", k=6)), "".join(_spelling.choices("мнпрстое", k=6))) for _ in range(300)
]
ARTICLE, CONJUNCTION = ("de", "та"), ("un", "и")


def clause(rng, groups=3):
    """Groups of an article, an adjective and a noun."""
    words = [word for _ in range(groups) for word in (ARTICLE, *rng.sample(_WORDS, 2))]
    return tuple(" ".join(side) for side in zip(*words, strict=True))


def sentence(clauses, side, comma=True):
    return ((", " if comma else " ") + CONJUNCTION[side] + " ").join(each[side] for each in clauses) + "."


def pair(clauses, comma=True):
    return sentence(clauses, 0, comma), sentence(clauses, 1, comma)


def book(count=400):
    rng = Random(1)
    return [pair([clause(rng, rng.randint(2, 4)) for _ in range(rng.randint(1, 3))]) for _ in range(count)]


def texts_of(pairs, phrases, line):
    return [
        (
            pairs[line][0][each.source.start : each.source.stop],
            pairs[line + each.stray][1][each.target.start : each.target.stop],
        )
        for each in phrases[line]
    ]
