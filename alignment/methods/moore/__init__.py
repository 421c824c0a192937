"""Moore's two-pass aligner, which also gives the anchors for `maxent` and `crf-lbp`."""
