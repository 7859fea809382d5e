"""Audit RF exposure exhibits."""
