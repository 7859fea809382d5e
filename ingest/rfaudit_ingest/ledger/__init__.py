"""Lists every number on the exposure pages, and what became of it."""
