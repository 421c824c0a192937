"""A small book whose words repeat."""

from reader.library.word_links import sure_word_links
from reader.words.texts import EditionText
from tests.factories import make_alignment, run_jobs

ENGLISH = [
    ["The black horse drinks water.", "The farmer sells the horse.", "The sea is calm."],
    ["My mother loves the sea.", "The dog sleeps in the garden.", "Horses eat apples.", "Nobody translated this."],
]
FRENCH = [
    ["Le cheval noir boit de l’eau.", "Le fermier vend le cheval.", "La mer est calme."],
    ["Ma mère aime la mer.", "Le chien dort dans le jardin.", "Les chevaux mangent des pommes."],
]
SHAPES = [(1, 1)] * 6 + [(1, 0)]


def make_farm(owner, **options):
    alignment = make_alignment(owner, ENGLISH, FRENCH, SHAPES, **options)
    run_jobs()
    return alignment


def position_of(alignment, side, word):
    sentence = next(each for each in alignment.edition(side).sentences.all() if word in each.text)
    return sentence.position + sentence.text.index(word)


def linked_words(alignment):
    source, target = (EditionText(each) for each in (alignment.source, alignment.target))
    found = (word for link in alignment.links.all() for word in sure_word_links(link))
    return [(source.text(word.source), target.text(word.target)) for word in found]
