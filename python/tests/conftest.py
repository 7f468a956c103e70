"""The tests run against the installed package, and read the checkout's scenarios and reference values."""

import os
import subprocess
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def command():
    """Runs the binary that $WHIPZ names, or else the command that came with the package."""
    program = os.environ.get("WHIPZ") or Path(sysconfig.get_path("scripts"), "whipz")

    def run(*words):
        return subprocess.run([program, *words], capture_output=True, encoding="utf-8", check=False)

    return run


@pytest.fixture
def fixed():
    """The whip and the receiver of tests/data/reference/impedance.csv."""
    return {
        "ionosphere": "k9m19-iri",
        "model": "magnetized",
        "antenna": {"elements": 4, "length": 1, "radius": 2e-3, "capacitance": 35e-12},
        "receiver": [
            {"shunt": {"c": 8e-12}},
            {"series": {"r": 1e5, "c": 47e-12}},
            {"series": {"c": 220e-12}},
            {"shunt": {"r": 1e8, "c": 5e-12}},
        ],
    }


@pytest.fixture
def free(fixed):
    """The same with one resistor to choose."""
    receiver = [*fixed["receiver"][:3], {"shunt": {"r": {"min": 1e5, "max": 1e9}}}]
    return {**fixed, "receiver": receiver, "spin": 2, "limits": {"min_spin_rejection": 30}}
