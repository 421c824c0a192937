"""The default aligner: a linear CRF makes a draft, and a richer CRF rescores the draft's plausible links."""
