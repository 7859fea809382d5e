"""Audits many files: finds them, reads each in a worker process, and stores the results."""
