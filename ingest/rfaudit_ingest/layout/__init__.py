"""From a page of words to tables and passages, in reading order."""
