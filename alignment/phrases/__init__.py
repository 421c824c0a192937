"""Phrase alignment: cuts each pair of sentences into pairs of clauses, and finds clauses that only one side has."""
