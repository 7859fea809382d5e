"""The reference engine and the catalogue of checks."""
