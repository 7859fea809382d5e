"""What a piece of text says: numbers, units, concepts and radios."""
