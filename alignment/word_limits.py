"""Which word links are made and shown, on the site and in exports alike."""

# The minimum probability, in per cent, at which readers see a word link. The probability assumes that the sentences
# are paired correctly, so a doubtful pair needs more.
MIN_PERCENT = 90
MIN_PERCENT_IN_DOUBTFUL_PAIR = 97
# Characters on a side. A longer link is pages of unaligned text, where word links would be guesses.
MAX_LINK_LENGTH = 10_000
