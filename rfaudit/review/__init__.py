"""A reviewer's decisions: what they point at, and what they do to an exhibit."""
