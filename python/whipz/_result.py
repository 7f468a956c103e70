"""What every result has: `result.json` as objects, a summary and a report."""

import html
import json
from functools import cached_property
from pathlib import Path
from typing import Any, NoReturn

from . import _engine
from ._ionosphere import StrPath

_Found = _engine.Outcome | _engine.Comparison | _engine.Tradeoff | _engine.Fit


class Record(dict[str, Any]):
    """A dict whose keys are attributes too. A list of them goes into `pandas.DataFrame`."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no `{name}` here; there are {', '.join(self)}")
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Result:
    """The result of a job."""

    def __init__(self, found: _Found, command: str) -> None:
        self._found, self._command = found, command

    @cached_property
    def result(self) -> Record:
        """All of `result.json`. It is computed when it is first read."""
        result: Record = json.loads(self.to_json(), object_hook=Record)
        return result

    @cached_property
    def warnings(self) -> list[str]:
        """What was filled in or assumed, and where a design leaves a theory."""
        return list(self.result.warnings)

    @property
    def read(self) -> list[str]:
        """For each file, the column and the unit that were taken for each quantity. Check them."""
        files = (each for each in self._inputs() if "read" in each)
        return list(dict.fromkeys(f"{each.name}: {each.read}" for each in files))

    def _inputs(self) -> list[Record]:
        return list(self.result.inputs)

    def to_json(self) -> str:
        """The text of `result.json`."""
        return self._found.to_json()

    def summary(self) -> str:
        """What the command prints. The wording may change."""
        return self._found.summary()

    def write_report(self, folder: StrPath) -> Path:
        """Writes the command's report folder, and returns the path of its `report.html`."""
        self._found.write_report(folder, self._command)
        return Path(folder, "report.html")

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.summary())}</pre>"

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a whipz.{type(self).__name__} cannot be pickled, but its `result` can")
