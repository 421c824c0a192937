"""A made-up pair of languages whose true word links are known."""

from random import Random

from alignment.training.words.gold import GoldPair


def invented_pairs(count, seed=0, *, backwards=False, shortest=4, longest=10):
    """The target is in another script, swaps some neighbours, and adds a particle that translates nothing."""
    spelling, random = Random(0), Random(seed)
    lexicon = [
        ("".join(spelling.choices("bdgklaiu", k=6)), "".join(spelling.choices("мнпрстое", k=5))) for _ in range(80)
    ]
    pairs = []
    for _ in range(count):
        words = random.choices(lexicon, k=random.randint(shortest, longest))
        order = list(range(len(words)))[:: -1 if backwards else 1]
        swap = random.randrange(len(order) - 1)
        order[swap : swap + 2] = order[swap + 1], order[swap]
        order.insert(random.randrange(len(order)), None)
        links = frozenset((i, j) for j, i in enumerate(order) if i is not None)
        target = ["же" if i is None else words[i][1] for i in order]
        pairs.append(GoldPair([word for word, _ in words], target, links, links))
    return pairs


def write_gold(folder, pairs):
    folder.mkdir(parents=True)
    (folder / "source.txt").write_text("".join(" ".join(pair.source) + "\n" for pair in pairs))
    (folder / "target.txt").write_text("".join(" ".join(pair.target) + "\n" for pair in pairs))
    (folder / "gold.txt").write_text("".join(" ".join(f"{i}-{j}" for i, j in pair.sure) + "\n" for pair in pairs))
    return folder
