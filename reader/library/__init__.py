"""Books, their editions and alignments, and the jobs that align them."""
