"""Where to look, and exact inference over what is found there."""
