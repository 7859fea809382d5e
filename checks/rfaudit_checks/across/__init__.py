"""The checks across the documents of a filing. The way in is `compare.compare`."""
