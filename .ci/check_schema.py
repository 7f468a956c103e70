"""Checks the scenario's JSON Schema against the shipped scenarios and the manual.

Usage: check_schema.py SCHEMA.json

Every scenario, and every fragment of one in the manual, must be valid. With any one of its keys
misspelt, none may be.
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema  # type: ignore[import-untyped]
import yaml  # type: ignore[import-untyped]

ROOT = Path(__file__).resolve().parent.parent
# What a fragment of the manual may leave out.
REQUIRED = {"antenna": {"length": "1 m", "radius": "2 mm"}, "receiver": [{"shunt": {"r": "1 MΩ"}}]}
# The keys under these name the quantities of a file, which only its reader knows.
FREE_FORM = {"columns", "units"}


def load(text: str) -> Any:
    """The keys as an editor sees them: as JSON, in which a date is text."""
    return json.loads(json.dumps(yaml.safe_load(text), default=str))


def scenarios() -> Iterator[tuple[str, Any]]:
    """Each scenario, after the name of its place."""
    for pattern in ["scenarios/*.yaml", "data/**/*.yaml", "tests/data/stored/**/*.yaml"]:
        for path in sorted(ROOT.glob(pattern)):
            yield str(path.relative_to(ROOT)), load(path.read_text(encoding="utf-8"))
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        text = path.read_text(encoding="utf-8")
        for block in re.finditer(r"^```yaml\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
            keys = load(block[1])
            if isinstance(keys, list):
                keys = {"ionosphere" if "file" in keys[0] else "receiver": keys}
            line = text.count("\n", 0, block.start()) + 1
            yield f"{path.relative_to(ROOT)}:{line}", {**REQUIRED, **keys}


def misspellings(value: Any) -> Iterator[tuple[str, Any]]:
    """For each key within `value`, its path and a copy of `value` that has it misspelt too."""
    if isinstance(value, list):
        for index, item in enumerate(value):
            for path, wrong in misspellings(item):
                yield f"{index + 1}.{path}", [*value[:index], wrong, *value[index + 1 :]]
    elif isinstance(value, dict):
        for key, item in value.items():
            yield key, {**value, f"x{key}": item}
            if key not in FREE_FORM:
                for path, wrong in misspellings(item):
                    yield f"{key}.{path}", {**value, key: wrong}


def undescribed(schema: Any) -> Iterator[str]:
    """The keys for which an editor would have nothing to show."""
    for block in [schema, *schema["definitions"].values()]:
        for key, entry in block.get("properties", {}).items():
            if not entry.get("description"):
                yield key


def main(path: str) -> int:
    schema = json.loads(Path(path).read_text(encoding="utf-8"))
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    faults = [f"`{key}` has no description" for key in undescribed(schema)]
    valid = refused = 0
    for place, scenario in scenarios():
        errors = [
            f"{place}: {error.json_path}: {error.message}"
            for error in validator.iter_errors(scenario)
        ]
        faults += errors
        valid += not errors
        for key, wrong in misspellings(scenario):
            if validator.is_valid(wrong):
                faults.append(f"{place}: a misspelt `{key}` is valid")
            else:
                refused += 1
    print(*faults, f"{valid} scenarios are valid, and {refused} misspellings are not", sep="\n")
    return 1 if faults or not valid else 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1]))
