"""The one error that the command line shows without a traceback, besides a refusal of input."""


class OperatorError(Exception):
    """Ends a command with one clear line."""
