"""Parts of patterns for the marks of notes, which HTML links and typed text share."""

NOTE_WORD = "(?i:note|nota|noot|anm|fn|n|прим|przyp)|[译譯訳原编編]?[注註]|주"  # as in "[note 1]" and "注3"
RAISED_NUMBER = "[⁰¹²³⁴-⁹]{1,3}"
SIGN_LABEL = f"[①-⒇❶-➓㉑-㉟㊱-㊿]|{RAISED_NUMBER}"
