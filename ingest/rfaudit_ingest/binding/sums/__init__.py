"""Simultaneous-transmission sums: as a formula, across a row, down a column or as a total row."""
