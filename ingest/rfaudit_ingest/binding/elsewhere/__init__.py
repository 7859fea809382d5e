"""Attaches what other places in an exhibit say of an evaluation, for the checks to compare."""
