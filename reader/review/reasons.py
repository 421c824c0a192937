"""Why a passage is in the queue, in a reader's words."""

from django.utils.translation import gettext as _, gettext_lazy, ngettext

from reader.library.models import Passage

Reason = Passage.Reason

EXPLANATIONS: dict[str, object] = {
    Reason.SOURCE_ONLY: gettext_lazy("Nothing in the translation seems to render this part of the original."),
    Reason.TARGET_ONLY: gettext_lazy("Nothing in the original seems to stand behind this part of the translation."),
    Reason.MOVED: gettext_lazy(
        "This has no counterpart here, but something like it stands elsewhere in the other text."
    ),
    Reason.UNDECIDED: gettext_lazy("The method that aligned this book left these sentences undecided."),
}


def explain(passage: Passage) -> str:
    if passage.reason == Reason.REPORTED:
        name = passage.reporter.username if passage.reporter else _("A visitor")
        return _("%(name)s says that this pair is wrong.") % {"name": name}
    if passage.reason in EXPLANATIONS:
        return str(EXPLANATIONS[passage.reason])
    if passage.is_only_stray:
        return _("A clause stands on the wrong side of a sentence border. Readers already see it with its counterpart.")
    expected = round(passage.harm)
    if expected < 2:
        return _("The aligner is unsure which sentences go together here.")
    return ngettext(
        "The aligner is unsure here, and expects about %(count)s sentence to be wrongly paired.",
        "The aligner is unsure here, and expects about %(count)s sentences to be wrongly paired.",
        expected,
    ) % {"count": expected}
