"""The review desk: the web pages that `rfaudit serve` offers on the reviewer's own machine.

`rfaudit.review.desk` is no part of it: that records a decision, for these pages and for the CLI.
"""
