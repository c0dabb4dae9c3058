import base64
import gc
import pickle
import re
from pathlib import Path
from xml.etree import ElementTree

import matplotlib.figure
import numpy as np
import pytest
import scipp

import beamtime as bt
from beamtime._convert import _scipp_unit

QUICK = {"trajectories": 1e4, "threads": 1, "plots": False}


def test_a_spectrum_holds_what_its_file_does(run):
    transfer = run["transfer.dat"]
    centres, values, errors = np.loadtxt(run.files["transfer.dat"], usecols=(0, 1, 2), unpack=True)
    np.testing.assert_allclose(transfer.x.values, centres, rtol=1e-3)
    np.testing.assert_allclose(transfer.values, values, rtol=1e-4)
    np.testing.assert_allclose(transfer.errors, errors, rtol=1e-3)
    assert (transfer.x.unit, transfer.x.edges[-1]) == ("Å", pytest.approx(6))
    assert run["entrance-brilliance"] is run["entrance_brilliance"]


def test_a_map_has_a_row_for_each_y(run):
    image = run["exit"]
    # A supermirror's critical angle grows with the wavelength, so the divergence is wider in the last columns.
    spread = [np.average(image.y.values**2, weights=part.sum(axis=1)) for part in np.hsplit(image.values, 2)]
    assert spread[1] > 1.3 * spread[0]
    assert (image.x.unit, image.y.unit) == ("Å", "°")
    assert image.values.sum() == pytest.approx(image.total.value)


def test_a_wrong_monitor_names_the_right_ones(run):
    with pytest.raises(KeyError, match="no monitor 'exti'.*transfer, exit"):
        run["exti"]


def test_results_draw_themselves(run):
    images = re.findall(r'src="data:image/svg\+xml;base64,([^"]*)"', run._repr_html_())
    titles = [ElementTree.fromstring(base64.b64decode(image))[0].text for image in images]
    assert titles == ["entrance-brilliance.dat", "transfer.dat", "exit.dat"]
    assert images[1] in run["transfer"]._repr_html_()
    assert "20,000 trajectories" in repr(run)


def test_an_estimate_ends_where_its_error_does():
    pairs = [(0.196, 0.003), (1234.4, 12), (5, float("nan"))]
    assert [repr(bt.Estimate(*pair)) for pair in pairs] == ["0.1960 ± 0.0030", "1234 ± 12", "5"]


def test_arrays_convert(run):
    image = run["exit"]
    dataset = image.to_xarray()
    picked = dataset.sel({image.x.name: image.x.values[30], image.y.name: image.y.values[24]})
    assert (picked["value"], picked["error"]) == (image.values[24, 30], image.errors[24, 30])
    assert image.values[24, 30] > 0
    array = image.to_scipp()
    assert array.unit == scipp.Unit("counts/s")
    assert array.coords[image.x.name].to(unit="nm").values[-1] == pytest.approx(0.6)
    np.testing.assert_allclose(array.variances, image.errors**2)
    assert image.plot(matplotlib.figure.Figure().subplots()).get_xlabel() == "Wavelength (Å)"
    line = run["transfer"].plot(matplotlib.figure.Figure().subplots()).lines[0]
    np.testing.assert_array_equal(np.asarray(line.get_ydata(), float), run["transfer"].values)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("n/(cm² s Å sr)", "counts/cm^2/s/angstrom/sr"),
        ("Å⁻¹", "1/angstrom"),
        ("counts per 60 s", "counts/min"),
        ("(counts per 100000 monitor) meV", "meV"),
        ("", "dimensionless"),
    ],
)
def test_units_are_respelt_for_scipp(ours, theirs):
    assert scipp.scalar(1.0, unit=_scipp_unit(ours)).to(unit=theirs).value == pytest.approx(1)


def test_a_unit_that_scipp_lacks_is_not_guessed():
    with pytest.warns(bt.BeamtimeWarning, match="no unit 'f.u.'"):
        assert _scipp_unit("f.u.") is None


def test_mcstas_parameters_and_files(examples, tmp_path):
    run = bt.simulate(examples / "monochromator.instr", {"lambda": np.float32(5), "focus": 0}, **QUICK)
    spectrum = run["spectrum"]
    # The crystal also reflects the second order, at 2.5 Å.
    first_order = np.where(spectrum.x.values > 3, spectrum.values, 0)
    assert spectrum.x.values[first_order.argmax()] == pytest.approx(5, abs=0.1)
    assert run.figures == {}
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(run))["spectrum"].values, spectrum.values)

    run.save(tmp_path / "kept")
    with pytest.raises(bt.InputError, match="there already"):
        run.save(tmp_path / "kept")
    file = run.files["result.txt"]
    path = Path(file)
    del run
    gc.collect()
    assert file.read_text() == (tmp_path / "kept" / "result.txt").read_text()
    del file
    gc.collect()
    assert not path.parent.exists()


def test_a_grid_has_an_axis_for_each_parameter(guide):
    grid = bt.series(guide, {"guide.m": np.arange(1, 4), "guideWidth": ["20 mm", 4]}, trajectories=1e4, threads=1)
    single = bt.simulate(guide, {"guide.m": 3, "guideWidth": 2}, **QUICK)
    total = grid["exit"].total
    assert [(axis.label, axis.values.tolist()) for axis in total.axes] == [
        ("guide.m", [1, 2, 3]),
        ("guideWidth (cm)", [2, 4]),
    ]
    assert total.values[2, 0] == pytest.approx(single["exit"].total.value, rel=1e-9)
    assert grid.rate.values[2, 0] == pytest.approx(single.rate.value, rel=1e-9)
    image = single["exit"]
    assert grid["exit"].mean.values[2, 0] == pytest.approx(np.average(image.x, weights=image.values.sum(axis=0)))
    assert (grid["exit"].width_y.unit, grid["transfer"].mean_y) == ("°", None)
    assert "series" in grid.figures


def test_parameters_that_go_together_share_an_axis(guide, tmp_path):
    line = bt.series(guide, {"guide.m": [1, 2], "guideWidth": (2, 3)}, together=True, out=tmp_path, **QUICK)
    assert line.rate.to_xarray().sel({"guide.m": 2})["guideWidth"] == 3
    assert line.status.tolist() == ["done", "done"]
    assert (tmp_path / "series.csv").is_file()
