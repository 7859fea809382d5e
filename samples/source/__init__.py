"""Writes the sample exhibits and their labels. It shares no code with the engine that they test."""
