"""The marks that end a sentence in each script, and the patterns that find them."""

import re
from functools import cache

# Unicode's Sentence_Terminal property, written out because the `regex` module is slow to import. A test compares them.
# Left out: the Burmese comma (U+104A) and the dot that is Armenian's semicolon (U+2024). Added: … and Tibetan's shads.
_BASIC_STOPS = (
    "!.?\u037e\u0589\u061d\u061e\u061f\u06d4\u0700\u0701\u0702\u07f9\u0837\u0839\u083d\u083e\u0964"
    "\u0965\u0f0d\u0f0e\u104b\u1362\u1367\u1368\u166e\u1735\u1736\u17d4\u17d5\u1803\u1809\u1944\u1945\u1aa8\u1aa9"
    "\u1aaa\u1aab\u1b4e\u1b4f\u1b5a\u1b5b\u1b5e\u1b5f\u1b7d\u1b7e\u1b7f\u1c3b\u1c3c\u1c7e\u1c7f\u2026\u203c\u203d"
    "\u2047\u2048\u2049\u2cf9\u2cfa\u2cfb\u2e2e\u2e3c\u2e53\u2e54\u2e60\u2e61\u3002\ua4ff\ua60e\ua60f\ua6f3\ua6f7"
    "\ua876\ua877\ua8ce\ua8cf\ua92f\ua9c8\ua9c9\uaa5d\uaa5e\uaa5f\uaaf0\uaaf1\uabeb\ufe12\ufe15\ufe16\ufe52\ufe56"
    "\ufe57\uff01\uff0e\uff1f\uff61"
)
_RARE_STOPS = (
    "\U00010a56\U00010a57\U00010f55\U00010f56\U00010f57\U00010f58\U00010f59\U00010f86\U00010f87\U00010f88\U00010f89"
    "\U00011047\U00011048\U000110be\U000110bf\U000110c0\U000110c1\U00011141\U00011142\U00011143\U000111c5\U000111c6"
    "\U000111cd\U000111de\U000111df\U00011238\U00011239\U0001123b\U0001123c\U000112a9\U000113d4\U000113d5\U0001144b"
    "\U0001144c\U000115c2\U000115c3\U000115c9\U000115ca\U000115cb\U000115cc\U000115cd\U000115ce\U000115cf\U000115d0"
    "\U000115d1\U000115d2\U000115d3\U000115d4\U000115d5\U000115d6\U000115d7\U00011641\U00011642\U0001173c\U0001173d"
    "\U0001173e\U00011944\U00011946\U00011a42\U00011a43\U00011a9b\U00011a9c\U00011c41\U00011c42\U00011ef7\U00011ef8"
    "\U00011f43\U00011f44\U00016a6e\U00016a6f\U00016af5\U00016b37\U00016b38\U00016b44\U00016d6e\U00016d6f\U00016e98"
    "\U0001bc9f\U0001da88"
)
STOPS = _BASIC_STOPS + _RARE_STOPS
UNSPACED_STOPS = "。．！？｡︒︕︖﹒﹖﹗"
# These have other uses, so they end a sentence only before a space.
AMBIGUOUS_STOPS = ".!?…‼‽⁇⁈⁉:;|Il․"
CLOSERS = "\"'”’»«“‘›‹)]」』）】〕》〉＂\u200e\u200f"
INDIC = "\u0900-\u0dff"

# What people type for a script's stop, by the letters of that script.
_STAND_INS = {
    INDIC: rf"(?:(?<=[{INDIC}])|(?<=[{INDIC}] ))(?:[|৷]+|[Il](?![\w.]))",
    "\u1200-\u137f": "፡ ?፡|: ?:",
    "\u0531-\u0587": r"(?<![\dA-Za-z]):|(?<=\d):(?!\d)|․{3,}",
    "\u0386-\u03ce\u1f00-\u1fff": "(?<![A-Za-z]);",
}
_NOTE_MARK = (
    r"\[(?:[^\W\d]{1,8}\.? ?)?\d{1,4}\]|\[[a-z*†]\]|[(（〔【{]注?\d{1,3}[)）〕】}]|\(\*{1,3}\)"
    r"|⁽?[⁰¹²³⁴-⁹]{1,4}[⁾)]?|[*†‡]{1,3}(?![A-Za-z])\)?|[①-⒇]|※\d{1,2}"
)
NOTE_MARKS = re.compile(f"(?:{_NOTE_MARK})*+")


def stand_ins_for(sample: str) -> tuple[str, ...]:
    """The patterns of the stand-ins for the scripts that make up much of the sample."""
    return tuple(
        pattern for letters, pattern in _STAND_INS.items() if len(re.findall(f"[{letters}]", sample)) > len(sample) / 5
    )


@cache
def final_marks(stand_ins: tuple[str, ...]) -> re.Pattern[str]:
    """The pattern of a possible sentence end. Its groups are the stops, the closing marks and the note marks."""
    # One range for the rare stops, checked afterwards, keeps the search fast.
    stop = "|".join([f"[{_BASIC_STOPS}{min(_RARE_STOPS)}-{max(_RARE_STOPS)}](?<=[{STOPS}])", *stand_ins])
    # A verse's number stands between dandas: "॥ १२ ॥".
    more = f"{stop}|\\s[.!?…](?![\\w.]*\\w)|(?<=[།༎])\\s[།༎]|(?<=[।॥|]) ?[\\d.]{{1,7}} ?[।॥|]"
    # A » or ” after a space is a closing quote only if no word follows directly: German and Swedish open with it.
    closer = f"[{re.escape(CLOSERS)}]|\\s[»›”](?![^\\s,.;:!?)»])"
    # A superscript that lost its formatting: "at dawn.4 Nobody".
    flattened = r"(?:(?<=[^\W\d]{4}[.!?])|(?<=[.!?][”»]))\d{1,3}(?= )"
    notes = f"(?:{_NOTE_MARK})++(?:{closer})*+|{flattened}"
    return re.compile(f"((?:{stop})(?:{more})*+)((?:{closer})*+)((?:{notes})?)")
