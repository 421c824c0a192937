"""Request serializers for corrections. Field names are those of the review services' arguments."""

from collections.abc import Callable
from typing import Any

from rest_framework import serializers

from reader.api.v1.endpoint import PlaceSerializer, number_field
from reader.library.areas import Area
from reader.review import services
from reader.review.models import Change

MAX_LINKS = 1000


class AreaSerializer(serializers.Serializer[Any]):
    source_start = number_field()
    source_end = number_field()
    target_start = number_field()
    target_end = number_field()

    def to_internal_value(self, data: Any) -> Area:
        return Area(**super().to_internal_value(data))


class Correction(serializers.Serializer[Any]):
    revision = number_field(
        required=False,
        help_text="The alignment's revision that you saw. If those links have changed since: `conflict`.",
    )

    def get_fields(self) -> dict[str, Any]:
        names = [action for action, (serializer_class, _) in CORRECTIONS.items() if serializer_class is type(self)]
        return {"action": serializers.ChoiceField(names), **super().get_fields()}


class Accept(Correction):
    """Confirm a passage's links as they stand, and resolve it."""

    passage = number_field(help_text="A passage's id.")


class Skip(Accept):
    """Set a passage aside for later."""


class Confirm(Correction):
    """Confirm the links in an area."""

    area = AreaSerializer()


class Realign(Confirm):
    """Align an area again, keeping its reviewed links."""


class SetLinks(Correction):
    """Put a run of links in place of those that it overlaps."""

    links = serializers.ListField(child=AreaSerializer(), min_length=1, max_length=MAX_LINKS)


class JoinSentences(Correction, PlaceSerializer):
    """Join the sentence at the position with the next."""


class SplitSentence(Correction, PlaceSerializer):
    """Cut the sentence at the position in two."""

    offset = number_field(help_text="In code points from the start of the sentence.")


class Merge(Correction, PlaceSerializer):
    """Merge the link of the sentence at the position with a neighbour."""

    towards = serializers.ChoiceField(["previous", "next"])


class Move(Merge):
    """Move the sentence at the position to a neighbouring link."""


class MendStray(Correction, PlaceSerializer):
    """Mend the stray clause of the link of the sentence at the position, splitting a sentence if need be."""


class SplitLink(Correction, PlaceSerializer):
    """Cut a link before the sentence at the position, or after it if it is the link's first."""

    other = number_field(required=False, help_text="Where to cut the other side; by length unless given.")


class Unmatch(Correction, PlaceSerializer):
    """Say that the sentence at the position has no counterpart."""

    last = number_field(required=False, help_text="The position of the last sentence, to mark a whole run.")


class Pair(Correction):
    """Say that two sentences belong together, and align what lies around them again."""

    def get_fields(self) -> dict[str, Any]:
        # `source` cannot be declared on the class, where it would hide the attribute that every field has.
        return super().get_fields() | {
            "source": number_field(help_text="The position of the original's sentence."),
            "target": number_field(help_text="The position of the translation's sentence."),
            "release": serializers.BooleanField(default=False, help_text="Give up reviewed links that are in the way."),
        }


CORRECTIONS: dict[str, tuple[type[Correction], Callable[..., Change]]] = {
    "accept": (Accept, services.accept_passage),
    "skip": (Skip, services.skip_passage),
    "confirm": (Confirm, services.confirm_links),
    "set_links": (SetLinks, services.set_links),
    "merge": (Merge, services.merge_links),
    "split_link": (SplitLink, services.split_link),
    "move": (Move, services.move_sentence),
    "mend_stray": (MendStray, services.mend_stray),
    "unmatch": (Unmatch, services.mark_unmatched),
    "split_sentence": (SplitSentence, services.split_sentence),
    "join_sentences": (JoinSentences, services.join_sentences),
    "pair": (Pair, services.pair_sentences),
    "realign": (Realign, services.realign_area),
}


class AnyCorrection(serializers.Serializer[Any]):
    action = serializers.ChoiceField(list(CORRECTIONS))
