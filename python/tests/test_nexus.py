"""Reads NeXus files of every kind with h5py and nexusformat, and compares them with the JSON.

The variable BEAMTIME holds the command line that starts Beamtime, such as `node dist/beamtime.js`.
"""

import json
import os
import re
import shlex
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from nexusformat.nexus import nxload
from numpy.testing import assert_allclose, assert_array_equal

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
MULTIFLEXX = EXAMPLES / "multiflexx" / "scans"
QUICK = "--no-plots --threads 1"

INSTRUMENT = """\
beamtime: 1
title: Détecteur à 5 Å
modules:
  - source:
      moderators: [{ width: 2 cm, height: 2 cm, temperature: 40 K, flux: 1e13 n/(cm² s) }]
      trajectories: 3000
      minWavelength: 2 Å
      maxWavelength: 6 Å
      distance: 2 m
      windowWidth: 4 cm
      windowHeight: 2 cm
  - slit: { width: 4, height: 2 }
  - monitor1D: { file: lambda.dat, quantity: lambda, min: 2, max: 6, bins: 8 }
  - monitor2D: { file: spot.dat, x: pos_y, xMin: -2, xMax: 2, xBins: 5, y: pos_z, yMin: -1, yMax: 1, yBins: 3 }
  - event_list: { file: list.dat, columns: [{ quantity: lambda }, { quantity: time }] }
  - writeout: { file: rays.dat }
  - detector: { distance: 50, width: 8, height: 4, columns: 4, rows: 2, eventFile: hits.dat }
"""


def run(out, command, source, flags=""):
    """Runs a command with --nexus, checks the file's conventions, and returns the JSON and the file's entry."""
    words = shlex.split(os.environ.get("BEAMTIME", "beamtime"))
    arguments = [*command.split(), str(source), *flags.split(), "--nexus", "--json", "--out", str(out)]
    done = subprocess.run([*words, *arguments], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    [path] = out.glob("*.nxs")
    check_conventions(path)
    return json.loads(done.stdout), h5py.File(path)["entry"]


def check_conventions(path):
    """nexusformat must find the default plot, and the signal, axes and errors of every NXdata."""
    root = nxload(path)
    assert root.plottable_data.nxpath == f"/entry/{root.entry.attrs['default']}"
    assert root.entry.program_name.attrs["version"] == root.attrs["creator_version"]
    assert root.entry.input.data.nxvalue
    for group in root.entry.NXdata:
        shape = group.nxsignal.shape
        assert len(group.nxaxes) == len(shape)
        for axis, size in zip(group.nxaxes, shape, strict=True):
            assert axis.shape in [(size,), (size + 1,)]
        if "data_errors" in group:
            assert group.nxerrors.shape == shape
        for name, field in group.items():
            assert field.attrs.get("units", "").isascii()
            if f"{name}_indices" in group.attrs and name not in [axis.nxname for axis in group.nxaxes]:
                assert field.shape == tuple(shape[i] for i in np.atleast_1d(group.attrs[f"{name}_indices"]))


def column(rows, key):
    return np.array([row.get(key) for row in rows], dtype=float)


def check_monitors(result, entry):
    outputs = [output for output in result["outputs"] if output["kind"] != "text"]
    assert {output["kind"] for output in outputs} == {"spectrum", "map"}
    for output in outputs:
        group = entry[output["name"]]
        assert np.sum(output["values"]) > 0
        for field, key in [("data", "values"), ("data_errors", "errors"), ("trajectories", "counts")]:
            assert_array_equal(group[field], np.reshape(output[key], output["shape"]))
        assert list(group.attrs["axes"]) == (["y", "x"] if "y" in output else ["x"])
        for axis in group.attrs["axes"]:
            assert_array_equal(group[axis], output[axis]["edges"])
    assert_array_equal(entry["modules/data"], column(result["stages"], "rate"))
    assert entry["parameters/seed"][()] == result["seed"]
    assert entry["program_name"].attrs["version"] == result["beamtime"]


def check_points(group, points, places, selection=()):
    assert len(points) > 0
    assert_allclose(group["data"][()][selection], column(points, "intensity"), rtol=1e-8)
    assert_allclose(group["data_errors"][()][selection], column(points, "error"), rtol=1e-8)
    assert_array_equal(group["counts"][()][selection], column(points, "counts"))
    for name in places:
        assert_allclose(group[name][()][selection], column(points, name), atol=1e-6)


@pytest.fixture(scope="module")
def instrument(tmp_path_factory):
    path = tmp_path_factory.mktemp("nexus") / "instrument.yaml"
    path.write_text(INSTRUMENT, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def simulation(instrument):
    out = instrument.parent / "results"
    return out, *run(out, "simulate", instrument, f"{QUICK} --seed 5000000000 --trajectories 2000")


def test_simulation(simulation):
    _, result, entry = simulation
    check_monitors(result, entry)
    assert entry["title"].asstr()[()] == "Détecteur à 5 Å"
    assert entry["lambda/x"].attrs["units"] == "angstrom"
    assert entry["lambda/data"].attrs["units"] == "counts/s"


def test_recorded_input_gives_the_same_result(simulation, tmp_path):
    _, _, entry = simulation
    (tmp_path / "again.yaml").write_bytes(entry["input/data"][()])
    flags = f"{QUICK} --trajectories {entry['parameters/trajectories'][()]}"
    _, again = run(tmp_path / "out", "simulate", tmp_path / "again.yaml", flags)
    assert_array_equal(again["spot/data"], entry["spot/data"])


def test_events(simulation):
    out, result, entry = simulation
    detector = entry["instrument/hits"]
    events = detector["events"]
    assert events.attrs["NX_class"] == "NXevent_data"
    assert events["event_id"].dtype.kind == "i"
    assert len(events["event_id"]) == result["stages"][-1]["trajectories"]
    assert_allclose(np.sum(events["event_weight"]), result["stages"][-1]["rate"], rtol=1e-5)
    assert_array_equal(detector["detector_number"], np.arange(1, 9))
    assert_allclose(detector["x_pixel_offset"], [-3, -1, 1, 3] * 2)
    assert_allclose(detector["y_pixel_offset"], [-1] * 4 + [1] * 4)

    text = np.loadtxt(out / "hits.dat")
    pixels = events["event_id"][()] - 1
    places = [detector[f"{axis}_pixel_offset"][()][pixels] for axis in "zxy"]
    assert_array_equal(np.transpose([*places, events["event_time_offset"], events["event_weight"]]), text[:, :5])
    listed = [entry["list"][name] for name in ["data", "lambda", "time"]]
    assert_array_equal(np.transpose(listed), np.loadtxt(out / "list.dat"))


def test_numpy_reads_the_text_files_as_the_manual_says(simulation):
    out, result, entry = simulation
    manual = (ROOT / "docs" / "results.md").read_text(encoding="utf-8")
    [code] = [block for block in re.findall(r"```python\n(.*?)```", manual, re.DOTALL) if "load_map" in block]
    recipes = {}
    exec(code, recipes)
    for name in ["spot.dat", "rays.dat"]:
        with pytest.raises(ValueError, match="number of columns changed|could not convert"):
            np.loadtxt(out / name)
    x, y, values = recipes["load_map"](out / "spot.dat")
    assert_allclose(x, entry["spot/x_centres"], atol=1e-4)
    assert_allclose(y, entry["spot/y_centres"], atol=1e-4)
    assert_allclose(values, entry["spot/data"], rtol=1e-5)
    assert_allclose(recipes["load_rays"](out / "rays.dat")[:, 3].sum(), result["stages"][-2]["rate"], rtol=1e-3)
    assert_allclose(np.loadtxt(out / "lambda.dat")[:, 1], entry["lambda/data"], rtol=1e-5)


def test_mcstas_instrument(tmp_path):
    result, entry = run(tmp_path, "simulate", EXAMPLES / "monochromator.instr", f"{QUICK} --trajectories 2e4")
    check_monitors(result, entry)
    assert "DEFINE INSTRUMENT monochromator" in entry["input/data"].asstr()[()]


def test_series(instrument, tmp_path):
    flags = f"{QUICK} --seed 7 --vary slit.width=1,2,3 --vary slit.height=1,2"
    result, entry = run(tmp_path, "series", instrument, flags)
    totals = [own["monitors"][0]["total"] for own in result["runs"]]
    group = entry["lambda_total"]
    assert list(group.attrs["axes"]) == ["slit_width", "slit_height"]
    assert_array_equal(group["slit_width"], [1, 2, 3])
    assert_array_equal(group["data"], column(totals, "value").reshape(3, 2))
    assert_array_equal(group["data_errors"], column(totals, "error").reshape(3, 2))
    assert_allclose(np.sum(entry["lambda/data"], axis=1), column(totals, "value"))
    assert_array_equal(entry["runs/seed"], [7] * 6)


def test_optimisation(tmp_path):
    flags = f"{QUICK} --maximise total(lambda.dat) --free slit.width=1:3 --start slit.width=2 --max-runs 24"
    # An optimisation keeps no rays, so the modules that write them are left out.
    (tmp_path / "lean.yaml").write_text(INSTRUMENT.split("  - event_list")[0], encoding="utf-8")
    result, entry = run(tmp_path / "out", "optimise", tmp_path / "lean.yaml", flags)
    history = result["history"]
    assert len(history) > 1
    assert_array_equal(entry["history/data"], [generation["merit"]["value"] for generation in history])
    assert_array_equal(entry["history/centre_slit_width"], [generation["centre"][0] for generation in history])
    assert entry["best/slit_width"][()] == result["parameters"][0]["best"]
    assert entry["best/slit_width"].attrs["units"] == "cm"
    assert entry["check/ratio_errors"][()] == result["check"]["ratio"]["error"]
    assert "total(lambda.dat)" in entry["input/data"].asstr()[()]


def test_scans(tmp_path):
    flags = "--numbers 1-3 --against T --fit gaussian,dho --fix centre1=0 --format svg"
    result, entry = run(tmp_path, "scans", EXAMPLES / "soft-mode" / "data", flags)
    for number, curve in enumerate(result["curves"], 1):
        check_points(entry[f"curve_{number}"], curve["points"], ["x", "e"])
        assert entry[f"curve_{number}_parameters/area2_errors"][()] == curve["fit"]["parameters"]["area2"]["error"]
    centres = [curve["fit"]["parameters"]["centre2"] for curve in result["curves"]]
    assert_array_equal(entry["fitted_centre2/data"], column(centres, "value"))
    assert_array_equal(entry["fitted_centre2/x"], result["run"]["values"])
    assert json.loads(entry["input/data"][()])["options"]["against"] == "T"


def test_points_and_cut_of_a_slice(tmp_path):
    line = "--slices 6 --from 1,0,-0.3 --to 1,0,0.3 --points 31"
    result, entry = run(tmp_path / "cut", "reduce cut", MULTIFLEXX, f"{line} --fit 2 --format svg")
    [cut] = result["slices"]
    check_points(entry["slice_06_cut"], cut["points"], "xhkl")
    assert entry["slice_06_parameters/fwhm2"][()] == cut["fit"]["peaks"][1]["fwhm"]["value"]

    result, entry = run(tmp_path / "export", "reduce export", MULTIFLEXX, line)
    table = np.genfromtxt(tmp_path / "export" / "slice-06" / "points.csv", delimiter=",", names=True)
    check_points(
        entry["slice_06"], [dict(zip(table.dtype.names, row, strict=True)) for row in table], ["h", "l", "a3", "a4"]
    )
    assert entry["slice_06/en"][()] == result["slices"][0]["en"]


def test_pooled_cuts(tmp_path):
    result, entry = run(tmp_path / "e", "reduce energy-cut", MULTIFLEXX, "--at 1,0,0.15 --fit gaussian --format svg")
    check_points(entry["cut"], result["points"], "e")
    assert entry["cut_parameters/centre1"][()] == result["fit"]["parameters"]["centre1"]["value"]

    flags = "--from 1,0,-0.3 --to 1,0,0.3 --energy-range 3.9,4.1 --format svg"
    result, entry = run(tmp_path / "q", "reduce cut", MULTIFLEXX, flags)
    check_points(entry["cut"], result["slices"][0]["points"], "xhkl")


@pytest.mark.parametrize(
    ("verb", "flags", "across"), [("dispersion", "--path 0.7,0,0:1,0,0:1,0,0.5", "distance"), ("powder", "", "q")]
)
def test_q_e_maps(tmp_path, verb, flags, across):
    result, entry = run(tmp_path, f"reduce {verb}", MULTIFLEXX, f"{flags} --format svg")
    group = entry[verb]
    points = result["points"]
    bins = tuple(np.searchsorted(group[axis], column(points, axis)) - 1 for axis in ["e", across])
    check_points(group, points, [], bins)
    assert np.isfinite(group["data"]).sum() == len(points)
    assert group[across].attrs["units"] == "angstrom^-1"


def test_maps_of_the_plane(tmp_path):
    result, entry = run(tmp_path, "reduce maps", MULTIFLEXX, "--energy-range 3.9,4.1 --format svg")
    group = entry["map_1"]
    assert np.nansum(group["counts"]) == result["maps"][0]["counts"]
    table = np.genfromtxt(tmp_path / "maps.csv", delimiter=",", names=True)
    bins = tuple(np.searchsorted(group[axis], table[axis]) - 1 for axis in ["py", "px"])
    check_points(group, [dict(zip(table.dtype.names, row, strict=True)) for row in table], "hkl", bins)
