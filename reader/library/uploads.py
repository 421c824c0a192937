"""Reads one side of the upload form: files in order or pasted text, and the encodings that the user chose."""

from dataclasses import dataclass, field

from django.http import HttpRequest
from django.utils.translation import gettext as _, gettext_lazy

import ebooks
from ebooks.document import BookFile, EncodingChoice
from reader.errors import Refused
from reader.library.services.books import Upload, read_upload

NAMES = {"original": gettext_lazy("The original"), "translation": gettext_lazy("The translation")}


@dataclass(frozen=True, slots=True)
class EncodingQuestion:
    field: str
    file_name: str
    choices: tuple[EncodingChoice, ...]


@dataclass(slots=True)
class UploadSide:
    name: str  # "original" or "translation"
    pasted: str = ""
    upload: Upload | None = None
    problem: str = ""
    questions: list[EncodingQuestion] = field(default_factory=list)

    @property
    def heading(self) -> str:
        return str(NAMES[self.name])

    def read(self, request: HttpRequest) -> None:
        self.pasted = request.POST.get(f"{self.name}_text", "")
        try:
            self.upload = read_upload(files := self._files(request))
        except Refused as refusal:
            self.problem = str(refusal)
            return
        self.questions = [
            EncodingQuestion(self._encoding_field(index), file.name, volume.encoding_choices)
            for index, (file, volume) in enumerate(zip(files, self.upload.document.volumes, strict=True))
            if volume.encoding_choices and not file.encoding
        ]

    def _files(self, request: HttpRequest) -> list[BookFile]:
        given = request.FILES.getlist(self.name)
        if given and self.pasted.strip():
            raise Refused("files_and_text", _("It has both a file and pasted text. Remove one of them."))
        if self.pasted.strip():
            return [BookFile(_("Pasted text") + ".txt", self.pasted.encode(), "utf-8")]
        if not given:
            raise Refused("no_file", _("Choose a file, or paste its text."))
        if sum(file.size or 0 for file in given) > ebooks.MAX_UPLOAD_BYTES:
            raise Refused(
                "too_large",
                _("It is larger than the limit of %(limit)s MB.") % {"limit": ebooks.MAX_UPLOAD_BYTES // 2**20},
            )
        return [
            BookFile(file.name or "", file.read(), request.POST.get(self._encoding_field(index), ""))
            for index, file in enumerate(given)
        ]

    def _encoding_field(self, index: int) -> str:
        return f"{self.name}_encoding_{index}"
