"""Work on stored audits: checking them again, and comparing two."""
