"""Gelbukh and Sidorov (2006): paragraph alignment as an exact optimisation over dictionary matches."""
