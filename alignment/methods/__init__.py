"""The aligners to choose from. Each module has `align(request: Request) -> Alignment`."""

METHODS = {
    "crf": "The 2D CRF with exact inference. The most accurate, and the default.",
    "moore": "Only sure pairs of one sentence each; the rest is left undecided. For a small, clean corpus.",
    "maxent": "Yu, Max and Yvon's classifier, trained on the book itself. It uses no shipped weights.",
    "crf-lbp": "Xu and Yvon's 2D CRF as published, with loopy belief propagation. For comparison.",
    "paragraphs": "Pairs whole paragraphs by their words. For adaptations too free to pair by sentence.",
}
MODULES = {
    "crf": "alignment.methods.crf.aligner",
    "moore": "alignment.methods.moore.aligner",
    "maxent": "alignment.methods.maxent.aligner",
    "crf-lbp": "alignment.methods.crf_lbp.aligner",
    "paragraphs": "alignment.methods.paragraphs.aligner",
}
