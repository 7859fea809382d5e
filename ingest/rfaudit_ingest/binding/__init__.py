"""From candidates to evaluations and sums. `assemble.assemble` is the way in.

`tables` and `prose` draft an evaluation around each result, `settle` gives it a method and the
`inputs` that it lacks, `elsewhere` adds what other places say of it, `sums` finds the sums, and
`accounting` lists what is left over.
"""
