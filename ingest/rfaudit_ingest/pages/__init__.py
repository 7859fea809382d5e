"""From a file to pages of words and grids."""
