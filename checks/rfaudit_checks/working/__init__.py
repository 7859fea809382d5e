"""Redoes an exhibit's working, link by link. The catalogue turns what breaks into findings."""
