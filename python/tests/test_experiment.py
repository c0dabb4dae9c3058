"""Planning, fitting and reducing."""

import numpy as np
import pytest

import beamtime as bt


@pytest.fixture
def multiflexx(examples):
    return examples / "multiflexx" / "scans"


def test_a_plan_has_its_points_and_spurions():
    plan = bt.spurions(
        **{"lattice": (4.05, 4.05, 4.05), "u": (1, 0, 0), "v": (0, 1, 0), "q_centre": (2, 0.3, 0), "q_step": (0, 0, 0)},
        **{"e_centre": 16, "e_step": 0.5, "points": 21, "fixed": "ef", "fixed_energy": 14.7},
    )
    np.testing.assert_allclose(plan.points["ei"], 14.7 + np.linspace(11, 21, 21))
    # The second order of the monochromator meets the third of the analyser at E = 5/4 Ef.
    assert any(spurion["e"] == pytest.approx(1.25 * 14.7, abs=0.01) for spurion in plan.spurions)
    assert len(plan.figures) == 2
    assert "21 points" in plan._repr_html_()


def test_the_resolutions_widths_belong_to_its_matrix(examples):
    resolution = bt.resolution(examples / "spectrometers" / "thermal.yaml", q=2.5, e=5, plots=False)
    fwhm = np.sqrt(8 * np.log(2))
    np.testing.assert_allclose(list(resolution.bragg.values()), fwhm / np.sqrt(np.diag(resolution.matrix)), rtol=1e-4)
    assert resolution.projected["energy"] == pytest.approx(fwhm * np.sqrt(resolution.covariance[3, 3]), rel=1e-4)
    assert "Ei = 19.7 meV" in repr(resolution)


def test_a_poor_fit_warns(examples):
    with pytest.warns(bt.BeamtimeWarning, match="poor"):
        result = bt.scans(examples / "soft-mode" / "data" / "scan0006.dat", fit="gaussian", fix={"centre1": 0.01})
    assert not result.fit.is_good
    assert result.fit["centre1"].value == 0.01
    np.testing.assert_allclose(result.data.values, result.data.counts / result.data.monitor)
    assert result.data.figure.suffix == ".svg"


def test_a_parameter_over_temperature(examples):
    data = examples / "soft-mode" / "data"
    result = bt.scans(data, numbers=range(1, 4), against="T", fit=["gaussian", "dho"], spurions="exclude", plots=False)
    energy = result.parameter("centre2")
    assert (energy.x.label, energy.x.values.tolist(), energy.unit) == ("T (K)", [220, 260, 300], "meV")
    assert np.all(np.diff(energy.values) > 3 * energy.errors[1:])
    assert energy.values[1] == result[1].fit["centre2"].value
    with pytest.raises(bt.InputError, match="3 curves"):
        _ = result.fit


def test_a_cut_finds_both_sides_of_the_magnon(multiflexx):
    cut = bt.reduce.cut(multiflexx, (1, 0, -0.3), (1, 0, 0.3), slices=[6], points=31, fit=2)
    assert cut.fit["centre1"].value + cut.fit["centre2"].value == pytest.approx(1, abs=0.02)
    assert abs(cut.data.coords["l"].values[cut.data.values.argmax()]) == pytest.approx(0.18, abs=0.03)
    assert (cut.data.conditions["en"], cut.fit.unit("fwhm1")) == (4, "Å⁻¹")
    assert cut.data.figure.content.startswith(b"\x89PNG")


def test_a_dispersion_and_a_cut_along_energy_agree(multiflexx):
    cut = bt.reduce.energy_cut(multiflexx, (1, 0, 0.15), fit="gaussian", plots=False)
    path = bt.reduce.dispersion(multiflexx, path=[(1, 0, 0), (1, 0, 0.3)], plots=False).data
    # c is 4 Å, so l = 0.15 lies this far along the path.
    column = np.abs(path.x.values - 0.15 * 2 * np.pi / 4).argmin()
    assert path.y.values[np.nanargmax(path.values[:, column])] == pytest.approx(cut.fit["centre1"].value, abs=0.5)
    assert (cut.data.x.label, cut.fit.unit("centre1")) == ("e (meV)", "meV")


def test_maps_points_and_powder_hold_the_same_counts(multiflexx):
    total = sum(part.counts.sum() for part in bt.reduce.points(multiflexx) if 3.9 < part.conditions["en"] < 4.1)
    image = bt.reduce.maps(multiflexx, energy_range=(3.9, 4.1), dpi=50).data
    curve = bt.reduce.powder(multiflexx, energy_range=(3.9, 4.1), plots=False).data
    assert np.nansum(image.counts) == curve.counts.sum() == total > 0
    assert (image.values.ndim, curve.values.ndim, curve.x.name) == (2, 1, "q")
