"""The tests drive the real command: the one that BEAMTIME names, or else this checkout's build."""

import os
import shlex
from pathlib import Path

import pytest

import beamtime as bt

ROOT = Path(__file__).resolve().parents[2]
os.environ.setdefault("BEAMTIME", shlex.join(["node", str(ROOT / "dist" / "beamtime.js")]))
os.environ.setdefault("MPLBACKEND", "agg")


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture(scope="session")
def guide(examples):
    return examples / "guide.yaml"


@pytest.fixture(scope="session")
def run(guide):
    return bt.simulate(guide, {"longest": "0.6 nm"}, trajectories=2e4, threads=1)
