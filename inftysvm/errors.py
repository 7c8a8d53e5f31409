"""Every error that a user can cause. Each is one line that names the file and the cause, and knows its exit code."""


class InftysvmError(Exception):
    """The base of all our errors."""

    exit_code = 1


class UsageError(InftysvmError, ValueError):
    """Arguments that make no sense, alone or together."""

    exit_code = 2


class InputError(InftysvmError, ValueError):
    """An image, OCR file or data set that is missing or can't be read."""

    exit_code = 3


class ModelError(InftysvmError):
    """A model file that is missing, damaged or too new."""

    exit_code = 4


class EngineError(InftysvmError):
    """A base engine or optional package that is missing, fails or hangs."""

    exit_code = 5


class OutputError(InftysvmError):
    """A result that can't be written."""

    exit_code = 6


class LimitError(InputError):
    """Input beyond one of the documented limits."""

    exit_code = 7
