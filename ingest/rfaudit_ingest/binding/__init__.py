"""From candidates to evaluations and sums. `bind.bind` is the way in.

`tables` and `sentences` say which figures are results. `binder` gives each its method and inputs,
whether it is in a table or in running text. `quotes` and `declared` add what other places say of
it, and `sums` finds the sums. What is left over is the ledger's to account for.
"""
