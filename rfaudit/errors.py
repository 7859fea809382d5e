"""The error for a job that cannot run."""


class RfauditError(Exception):
    """The message is one line that names the cause; the command line prints it and exits with 2."""
