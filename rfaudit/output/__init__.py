"""What the commands print: results as a table, JSON lines or CSV."""
