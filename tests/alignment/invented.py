"""An invented novel and its translation into an invented language, with the true links."""

import random
from itertools import accumulate

from alignment import Text
from alignment.training.gold import Gold

WORDS = 1500
_RANKS = list(accumulate(1 / (rank + 3) for rank in range(WORDS)))


def _vocabulary(consonants, vowels):
    rng = random.Random(consonants)
    return [
        "".join(rng.choice(consonants) + rng.choice(vowels) for _ in range(1 + (rank > 30) + rng.randrange(1, 3)))
        for rank in range(WORDS)
    ]


SOURCE_WORDS, TARGET_WORDS = _vocabulary("bfpvlrm", "aei"), _vocabulary("κγτδσζν", "οωυ")


def invent(count, seed=0):
    """Links as (source sentences, target sentences); about one in ten is 1:2, and as many 2:1."""
    rng, links = random.Random(seed), []
    for _ in range(count):
        ranks = rng.choices(range(WORDS), cum_weights=_RANKS, k=3 + int(rng.expovariate(1 / 12)))
        ending, split = rng.choice("....?!"), rng.random()
        sides = []
        for words, is_split in ((SOURCE_WORDS, split < 0.1), (TARGET_WORDS, split > 0.9)):
            spelt, half = [words[rank] for rank in ranks], len(ranks) // 2
            first, second = " ".join(spelt[:half]).capitalize(), " ".join(spelt[half:]) + ending
            sides.append([first + ".", second.capitalize()] if is_split and half > 2 else [f"{first}, {second}"])
        links.append(tuple(sides))
    return links


def only(side, links):
    return [(link[0], []) if side == 0 else ([], link[1]) for link in links]


def as_gold(links, name="invented"):
    sides, numbers = ([], []), []
    for link in links:
        numbers.append(
            tuple(tuple(range(len(all_), len(all_) + len(new))) for all_, new in zip(sides, link, strict=True))
        )
        for all_, new in zip(sides, link, strict=True):
            all_.extend(new)
    return Gold("invented", name, Text(sides[0], "qaa"), Text(sides[1], "qab"), tuple(numbers))


def write_gold(folder, gold):
    folder.mkdir(parents=True)
    (folder / "source.txt").write_text("\n".join(gold.source.sentences) + "\n")
    (folder / "target.txt").write_text("\n".join(gold.target.sentences) + "\n")
    (folder / "gold.txt").write_text("".join(f"{list(a)}:{list(b)}\n" for a, b in gold.links))
    (folder / "meta.json").write_text('{"source": "qaa", "target": "qab"}')
    return folder
