"""The default aligner: a linear CRF drafts, and a richer one decides among its plausible links."""
