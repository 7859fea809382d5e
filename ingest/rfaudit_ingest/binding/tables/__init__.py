"""Drafts from the rows of tables. `drafts.table_drafts` is the way in."""
