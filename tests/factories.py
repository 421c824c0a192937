"""Books for tests, made without the engine or a parser."""

from dataclasses import replace

from alignment import types as engine
from ebooks import document as parsed
from reader.library.job_runner import run_job
from reader.library.models import Job
from reader.library.numbering import read_numberings
from reader.library.services import books
from reader.library.services.links import swap_links

PASSWORD = "a long walk by the sea"

ENGLISH = "The ferry left at six. Nobody waved. The gulls followed it out, and Marthe counted the lamps on the quay."
FRENCH = "Le bac partit à six heures. Personne ne fit signe. Marthe compta les réverbères du quai, près de l’église."
# Too little text to tell its code page.
UNSURE_BYTES = "Så.".encode("cp1252")

STORY_SOURCE = [
    "# The ferry",
    ["The ferry left at six.", "Nobody waved.", "The gulls followed it out."],
    ["Marthe counted the lamps on the quay.", "There were eleven."],
    "# The island",
    ["The island smelled of tar and apples.", "She had forgotten that.", "A dog was waiting on the steps."],
]
STORY_TARGET = [
    "# Le bac",
    ["Le bac partit à six heures, et personne ne fit signe.", "Les mouettes le suivirent au large."],
    ["Marthe compta les réverbères du quai.", "Il y en avait onze."],
    "# L’île",
    ["L’île sentait le goudron et les pommes.", "Un chien attendait sur les marches.", "C’était l’été."],
]
STORY_SHAPES = [(1, 1), (2, 1), (1, 1), (1, 1), (1, 1, 0.3), (1, 1), (1, 1), (1, 0), (1, 1), (0, 1)]


def make_document(text, language="en", title="The Ferry", author="A. Writer"):
    """Each item is a "# heading" that opens a chapter, a sentence, a paragraph as a list of sentences, or a Block."""
    if isinstance(text, parsed.Document):
        return text
    chapters = []
    for item in text:
        opens_chapter = isinstance(item, str) and item.startswith("# ")
        if opens_chapter or not chapters:
            chapters.append((item[2:] if opens_chapter else "", []))
        if opens_chapter:
            item = parsed.Block(parsed.BlockKind.HEADING, (parsed.Sentence(item[2:]),), level=1)
        elif not isinstance(item, parsed.Block):
            *first, last = [item] if isinstance(item, str) else item
            sentences = (*(parsed.Sentence(sentence, space_after=" ") for sentence in first), parsed.Sentence(last))
            item = parsed.Block(parsed.BlockKind.PARAGRAPH, sentences)
        chapters[-1][1].append(item)
    return parsed.Document(title, author, language, tuple(parsed.Chapter(name, tuple(body)) for name, body in chapters))


def make_result(shapes):
    """Each shape is (source sentences, target sentences[, confidence]). Each flagged link is a passage."""
    links, source, target = [], 0, 0
    for source_count, target_count, *given in shapes:
        confidence = given[0] if given else 0.99
        flags = {
            engine.Flag.SOURCE_ONLY: not target_count,
            engine.Flag.TARGET_ONLY: not source_count,
            engine.Flag.DOUBTFUL: confidence < 0.5,
        }
        ranges = range(source, source := source + source_count), range(target, target := target + target_count)
        links.append(engine.Link(*ranges, confidence, tuple(flag for flag, holds in flags.items() if holds)))
    passages = [engine.Passage(x.source, x.target, x.flags[0], 1 - x.confidence) for x in links if x.flags]
    return engine.Alignment(tuple(links), tuple(passages), signature="test")


def make_alignment(owner, source, target, shapes=None, *, languages=("en", "fr"), title=None, visibility=None):
    """A book with the given links, or one to one."""
    original, translation = make_document(source, languages[0]), make_document(target, languages[1])
    original = replace(original, title=title or original.title)
    result = make_result(shapes or [(1, 1) for _ in original.sentences()])
    alignment = books.create_aligned_book(owner, books.Upload(original), books.Upload(translation), result)
    if visibility:
        books.update_book(alignment.book, visibility=visibility)
    return alignment


def make_story(owner, **options):
    return make_alignment(owner, STORY_SOURCE, STORY_TARGET, STORY_SHAPES, **options)


def make_translation(book, target, shapes=None, *, language="de"):
    document = make_document(target, language)
    alignment = books.add_translation(book, books.Upload(document))
    alignment.jobs.all().delete()
    result = make_result(shapes or [(1, 1) for _ in document.sentences()])
    swap_links(alignment, result, read_numberings(alignment), method="")
    return alignment


def run_jobs():
    """Runs the queued jobs in this process, as a worker would."""
    while job := Job.objects.filter(state=Job.State.QUEUED).last():
        run_job(job.pk)


def shapes_of(alignment):
    """Each link's sentence counts, after checking the link invariant."""
    numberings = read_numberings(alignment)
    rows = list(alignment.links.all())
    links = [numberings.to_engine(row) for row in rows]
    assert engine.covers_in_order(links, len(numberings.source.bounds) - 1, len(numberings.target.bounds) - 1)
    for row, link in zip(rows, links, strict=True):
        assert all(getattr(row, field) == position for field, position in numberings.place(link).items())
    return [(len(link.source), len(link.target)) for link in links]
