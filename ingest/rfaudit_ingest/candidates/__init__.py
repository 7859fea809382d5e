"""From tables and passages to candidates: numbers that have a role."""
