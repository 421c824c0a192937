"""Why a passage is in the queue, in a reader's words."""

from reader.library.models import Passage

Reason = Passage.Reason

EXPLANATIONS: dict[str, str] = {
    Reason.SOURCE_ONLY: "Nothing in the translation seems to render this part of the original.",
    Reason.TARGET_ONLY: "Nothing in the original seems to stand behind this part of the translation.",
    Reason.MOVED: "This has no counterpart here, but something like it stands elsewhere in the other text.",
    Reason.UNDECIDED: "The method that aligned this book left these sentences undecided.",
}


def explain(passage: Passage) -> str:
    if passage.reason == Reason.REPORTED:
        return f"{passage.reporter.username if passage.reporter else 'A visitor'} says that this pair is wrong."
    if passage.reason in EXPLANATIONS:
        return EXPLANATIONS[passage.reason]
    if passage.is_only_stray:
        return "A clause stands on the wrong side of a sentence border. Readers already see it with its counterpart."
    expected = round(passage.harm)
    if expected < 2:
        return "The aligner is unsure which sentences go together here."
    return f"The aligner is unsure here, and expects about {expected} sentences to be wrongly paired."
