"""From tables and passages to readings: numbers that have a role."""
