"""Read book files into a `Document`. The names in `__all__` are public."""

from ebooks.document import (
    Block,
    BlockKind,
    BookFile,
    Chapter,
    Document,
    EncodingChoice,
    Mark,
    MarkKind,
    Picture,
    Sentence,
    Volume,
)
from ebooks.edition import read_edition, read_path
from ebooks.encoding.decoding import decode_text
from ebooks.errors import BookError
from ebooks.language.detection import detect_language
from ebooks.language.names import LANGUAGES, direction_of, language_code, language_name
from ebooks.limits import MAX_UPLOAD_BYTES
from ebooks.volumes import natural_key

__all__ = [
    "LANGUAGES",
    "MAX_UPLOAD_BYTES",
    "Block",
    "BlockKind",
    "BookError",
    "BookFile",
    "Chapter",
    "Document",
    "EncodingChoice",
    "Mark",
    "MarkKind",
    "Picture",
    "Sentence",
    "Volume",
    "decode_text",
    "detect_language",
    "direction_of",
    "language_code",
    "language_name",
    "natural_key",
    "read_edition",
    "read_path",
]
