"""What whipz raises, and how it warns."""

import warnings
from collections.abc import Iterable
from pathlib import Path


class InputError(ValueError):
    """The input is wrong, ambiguous or too large. The message is the command's."""

    file: Path | None
    """The file at fault, if there is one."""
    line: int | None
    """The line at fault, counted from 1, if there is one."""

    def __init__(self, message: str, file: Path | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.file, self.line = file, line


class FileError(InputError, OSError):
    """A file cannot be read or written."""


class InternalError(RuntimeError):
    """whipz has a bug. Later calls are not affected."""


class WhipzWarning(UserWarning):
    """Something was filled in or assumed, or a design leaves a theory."""


def warn(sentences: Iterable[str]) -> None:
    """Warns at the line that called the public function which calls this."""
    for sentence in sentences:
        warnings.warn(sentence, WhipzWarning, stacklevel=3)
