"""Filings: grouping the stored documents, and holding them against each other."""
