"""The aligners to choose from. Each module has `align(request: Request) -> Alignment`."""

METHODS = {"crf": "The 2D CRF with exact inference. The most accurate, and the default."}
MODULES = {"crf": "alignment.crf.aligner"}
