import pytest

from alignment.phrases.aligner import raw_lines
from alignment.phrases.gaps import Gap
from alignment.phrases.sides import read_side


def cut_at_pauses(text, language="en"):
    lines = raw_lines([text], language)
    side = read_side(lines, lines.tokens())
    slots = [slot for slot, gap in enumerate(side.gap) if gap >= Gap.COMMA]
    cuts = [side.characters(0, range(slot, slots[-1])).start for slot in slots[1:-1]]
    return "|".join(text[start:stop] for start, stop in zip([0, *cuts], [*cuts, None], strict=True))


@pytest.mark.parametrize(
    "marked",
    [
        'She said, |"Come in," |and left |(slowly).',
        "Elle dit : |« Entrez donc ! » |et sortit.",
        "Sie sagte: |»Komm herein«, |und ging.",
        "Sie sagte: |„Komm herein“, |und ging.",
        'she said , |" come in , " |and left',
        "Dijo que sí; |¿por qué no?",
        "Il entra. |— Bonjour, |dit-il.",
        "a line of verse\n|“and the next”",
        "Mr. Jones met J. Smith at 10:30, |and paid 1,000 pounds.",
        "她說：|「進來吧。」|然後走了。",
    ],
)
def test_a_cut_falls_after_what_closes_and_before_what_opens(marked):
    assert cut_at_pauses(marked.replace("|", "")) == marked
