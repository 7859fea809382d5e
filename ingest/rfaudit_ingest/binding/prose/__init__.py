"""Drafts from lists, sentences and worked equations. `drafts.add_prose_drafts` is the way in."""
