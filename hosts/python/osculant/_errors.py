"""The exceptions."""


class Error(Exception):
    """A call failed. The message says why."""


class ArgumentError(Error, ValueError):
    """An argument is not valid. The message names it, and says what is allowed."""


class LimitError(ArgumentError):
    """The input is past one of the library's limits, such as degree 32."""
