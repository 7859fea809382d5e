"""Record types, and the DuckDB file that stores them."""
