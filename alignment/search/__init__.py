"""The band that is searched, a reviewer's constraints, and exact inference over the links in it."""
