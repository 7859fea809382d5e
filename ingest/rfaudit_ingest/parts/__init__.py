"""The documents in one file: exhibits that were joined, and files that are attached."""
