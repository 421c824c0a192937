"""Xu and Yvon (2016), "A 2D CRF Model for Sentence Alignment", with loopy belief propagation."""
