"""Gives an evaluation the inputs that are not printed with its result."""
