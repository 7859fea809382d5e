"""Raise this with any change to what is read, so that stored exhibits are read again."""

READER_VERSION = 3
