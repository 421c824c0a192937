"""Evidence that two words translate each other: a prior, a learnt lexicon and a word HMM."""
