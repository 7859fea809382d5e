"""The reference engine: the FCC, ISED and European exposure rules as pure functions.

A limit or threshold is an `answer.Limit`, which cites its rule and may be out of range. A plain
formula returns a float and expects positive powers, distances and frequencies.
"""
