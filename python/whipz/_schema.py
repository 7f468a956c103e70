"""The keys of a scenario, for editors and validators."""

import json
from typing import Any

from . import _engine


def schema() -> dict[str, Any]:
    """The JSON Schema of a scenario, as `whipz schema` prints it."""
    parsed: dict[str, Any] = json.loads(_engine.schema())
    return parsed
