"""The OPDS 1.2 catalogue, from which e-readers download books."""
