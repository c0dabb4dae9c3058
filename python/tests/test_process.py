import os
import re
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version

import numpy as np
import pytest

import beamtime as bt
from beamtime import _flags

ENDLESS = {"trajectories": 1e11, "threads": 1, "plots": False, "sampling": "plain"}


def assert_no_child_is_left():
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


def test_the_versions_agree():
    assert bt.command("--version").strip() == version("beamtime")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"time_limit": np.float64(1e5), "seed": None, "log": True}, ["--time-limit=100000", "--log"]),
        ({"plots": False, "residuals": True}, ["--no-plots"]),
        ({"set": {"a.b": "2 mm", "on": np.True_}}, ["--set=a.b=2 mm", "--set=on=true"]),
        ({"vary": {("w", "h"): range(2)}}, ["--vary=w,h=0,1"]),
        ({"hkl": np.array([1, 0, -0.5]), "skip": [(1, 2), (3, 4)]}, ["--hkl=1,0,-0.5", "--skip=1,2", "--skip=3,4"]),
        ({"fit": ["dho", "voigt"], "powder": ["Al", "Cu"]}, ["--fit=dho,voigt", "--powder=Al", "--powder=Cu"]),
        ({"bound": {"area": (0, None)}, "grain": [3, 5]}, ["--bound=area=0:", "--grain=3", "--grain=5"]),
        ({"path": {"G": (1, 0, 0), "M": (2, 0, 0)}}, ["--path=G=1,0,0:M=2,0,0"]),
    ],
)
def test_options_become_flags(options, words):
    assert _flags.flags([], options) == words


def test_the_tables_of_flags_follow_the_help():
    verbs = ["simulate", "series", "optimise", "spurions", "resolution", "scans"]
    verbs += [f"reduce {verb}" for verb in ("maps", "cut", "energy-cut", "dispersion", "powder")]
    with ThreadPoolExecutor(2) as pool:
        helps = "\n".join(pool.map(lambda verb: bt.command(*verb.split(), "--help"), verbs))
    entries = re.findall(r"^  --([\w-]+)(.*(?:\n   +.*)*)", helps, re.MULTILINE)
    repeated = {flag for flag, text in entries if "may be repeated" in " ".join(text.split())}
    assert "vary" in repeated
    assert repeated <= _flags.REPEATED
    assert {flag[3:] for flag, _ in entries if flag.startswith("no-")} == _flags.ON_BY_DEFAULT


def test_bad_input_raises_the_commands_message(tmp_path, monkeypatch):
    # A shell would run part of this name, and a careless command line would take it for a flag.
    monkeypatch.chdir(tmp_path)
    name = "-a b;$(touch x)Å.yaml"
    (tmp_path / name).write_text("beamtime: 1\nmodules:\n  - gide: {}\n")
    with pytest.raises(bt.InputError, match=rf"^{re.escape(name)}:3: .*gide"):
        bt.simulate(name)
    assert os.listdir() == [name]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"guideWidth": 2}, "(?s)unknown option '--guideWidth.*go in a dict"),
        ({"logg": False}, "unknown option '--logg'"),
        ({"parameters": {"guide.m": None}}, "guide.m takes numbers"),
        ({"parameters": ["guide.m=2"]}, "parameters are a dict"),
        ({"slurm": True}, "needs out="),
        ({"part": "1/2"}, "no result"),
    ],
)
def test_mistaken_options_are_explained(guide, options, message):
    with pytest.raises(bt.InputError, match=message):
        bt.simulate(guide, **options)


def test_a_missing_command_says_how_to_install_it(guide, monkeypatch, tmp_path):
    monkeypatch.setenv("BEAMTIME", "no-such-program x.js")
    with pytest.raises(bt.CommandNotFoundError, match="'no-such-program'.*npm link"):
        bt.simulate(guide)
    monkeypatch.delenv("BEAMTIME")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(bt.CommandNotFoundError, match="not on the PATH.*npm link"):
        bt.simulate(guide)


def test_a_command_that_fails_is_no_bad_input(guide, monkeypatch):
    monkeypatch.setenv("BEAMTIME", shutil.which("false"))
    with pytest.raises(bt.BeamtimeError, match="status 1") as failure:
        bt.simulate(guide)
    assert not isinstance(failure.value, bt.InputError)


@pytest.fixture
def interruptible():
    """A job that a shell starts in the background inherits an ignored SIGINT, and Python then sets no handler."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.usefixtures("interruptible")
def test_an_interrupt_keeps_what_was_traced(guide):
    steps = []

    def interrupt_soon(progress):
        steps.append(progress)
        if len(steps) == 2:
            signal.raise_signal(signal.SIGINT)

    with (
        pytest.warns(bt.BeamtimeWarning, match="(?i)partial|stopped") as told,
        pytest.raises(KeyboardInterrupt) as stop,
    ):
        bt.simulate(guide, progress=interrupt_soon, **ENDLESS)
    assert_no_child_is_left()
    assert 0 < steps[0].fraction < steps[1].fraction < 1
    assert stop.value.result.partial
    assert stop.value.result["exit"].values.sum() > 0
    assert told[0].filename == __file__


def test_a_stopped_series_has_gaps_and_promises_no_resumption(guide):
    with pytest.warns(bt.BeamtimeWarning, match="2 runs to do; only a call with out="):
        series = bt.series(guide, {"guide.m": [1, 2]}, time_limit=0.1, **{**ENDLESS, "trajectories": 1e9})
    assert series.status.tolist() == ["waiting", "waiting"]
    assert np.isnan(series.rate.values).all()


def test_a_failure_in_python_stops_the_command(guide):
    with pytest.raises(ZeroDivisionError):
        bt.simulate(guide, progress=lambda _: 1 / 0, **ENDLESS)
    assert_no_child_is_left()


def test_the_command_stops_when_python_dies(guide, tmp_path):
    program = (
        "import os, sys, beamtime\n"
        f"beamtime.simulate(sys.argv[1], out=sys.argv[2], progress=lambda _: os._exit(7), time_limit=60, **{ENDLESS})"
    )
    assert subprocess.run([sys.executable, "-c", program, guide, tmp_path]).returncode == 7
    deadline = time.monotonic() + 30
    while not (tmp_path / "result.txt").exists() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert (tmp_path / "result.txt").exists()
