"""What a dictionary adds when word vectors are off. Part of `methods`."""

from alignment import METHODS
from alignment.training.words.gold import GoldPair, error_rate, read_gold
from alignment.training.words.train import held_out_weights
from alignment.words import align_words
from benchmarks.data import SHARED
from benchmarks.method_cases import Case, freedict, tally

SENTENCE_METHODS = [method for method in METHODS if method != "paragraphs"]


def measure_dictionaries(sets: dict[str, list[Case]]) -> None:
    print(f"\n{'vectors off':17}{'method':12}{'measure':10}{'without':>9}{'FreeDict':>9}")
    for name, cases in sets.items():
        if not all(case.dictionary for case in cases):
            print(f"{name:17}not measured: no dict-freedict-* package is installed for its languages")
            continue
        for method in SENTENCE_METHODS:
            scores = [tally(cases, method, vectors=False, with_dictionary=each).figures() for each in (False, True)]
            print(f"{name:17}{method:12}{'link F':10}{scores[0]['link_f']:9.1f}{scores[1]['link_f']:9.1f}", flush=True)


def measure_word_dictionaries() -> None:
    if not freedict("en", "fr"):
        print(f"{'word links':17}not measured: dict-freedict-eng-fra is not installed")
        return
    sets = {folder.name: read_gold(folder) for folder in sorted((SHARED / "gold" / "words").iterdir())}
    weights = {id(text): each for text, each in held_out_weights([text for texts in sets.values() for text in texts])}
    for name, texts in sets.items():
        pairs: list[GoldPair] = [pair for text in texts for pair in text.pairs]
        errors = []
        for dictionary in (None, freedict(*texts[0].languages)):
            lines = [
                [(link.source, link.target) for link in links]
                for text in texts
                for links in align_words(
                    [pair.source for pair in text.pairs],
                    [pair.target for pair in text.pairs],
                    text.languages,
                    dictionary=dictionary,
                    vectors=False,
                    weights=weights[id(text)],
                )
            ]
            errors.append(error_rate(pairs, lines))
        print(f"{name:17}{'words':12}{'AER':10}{errors[0]:9.1f}{errors[1]:9.1f}", flush=True)
