"""An alignment in the layout that `enface train` and `enface evaluate` read."""

import io
import json
import zipfile

from django.utils.text import slugify

from reader.library.models import Alignment
from reader.library.numbering import read_numbered_texts
from reader.library.services.links import require_links
from reader.library.services.locks import locked

NAME_LENGTH = 60


def gold_name(alignment: Alignment) -> str:
    title = slugify(alignment.book.title)[:NAME_LENGTH] or "book"
    return slugify(f"{title}-{alignment.source.language}-{alignment.target.language}")


def gold_archive(alignment: Alignment) -> bytes:
    """A ZIP file of one folder, with every link as it now stands."""
    require_links(alignment)
    with locked(alignment.book_id):
        bitext = read_numbered_texts(alignment)
        links = [bitext.numberings.to_engine(link) for link in alignment.links.defer("words")]
    texts = {"source": bitext.source, "target": bitext.target}
    meta = {
        **{side: text.language for side, text in texts.items()},
        "paragraph_starts": {side: list(text.paragraph_starts) for side, text in texts.items()},
    }
    files = {
        # Any kind of line break inside a sentence would shift every number after it.
        **{f"{side}.txt": [" ".join(line.splitlines()) for line in text.sentences] for side, text in texts.items()},
        "gold.txt": [f"{list(link.source)}:{list(link.target)}" for link in links],
        "meta.json": [json.dumps(meta)],
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, lines in files.items():
            archive.writestr(f"{gold_name(alignment)}/{name}", "".join(f"{line}\n" for line in lines))
    return content.getvalue()
