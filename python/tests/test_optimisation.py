import numpy as np
import pytest

import beamtime as bt

# A slit that grows passes more, so the best one is as wide as the constraint allows.
SLIT = """beamtime: 1
parameters:
  gap: { default: 1, unit: cm, min: 0.5, max: 4 }
modules:
  - source:
      moderators: [{ width: 1, height: 1, temperature: 40, flux: 1e13 }]
      minWavelength: 2
      maxWavelength: 4
      distance: 200
      windowWidth: gap
      windowHeight: 1
  - monitor1D: { file: exit.dat, quantity: lambda, min: 2, max: 4, bins: 4 }
"""
QUICK = {"trajectories": 2000, "threads": 1}


@pytest.fixture
def slit(tmp_path):
    (tmp_path / "slit.yaml").write_text(SLIT)
    return tmp_path / "slit.yaml"


def test_the_best_instrument_gives_the_reported_merit(slit):
    goal = {"maximise": "total(exit)", "constraints": ["gap < 3 cm"]}
    with pytest.warns(bt.BeamtimeWarning, match="ranges for a loss of 1 % are rough"):
        result = bt.optimise(slit, {"gap": None}, precision="3%", **goal, **QUICK)
    assert result.succeeded
    assert result.best == {"gap": pytest.approx(3, abs=0.1)}
    assert result.gain.value == pytest.approx(result.best["gap"], rel=0.01)
    assert result.tolerances["gap"][0] == pytest.approx(0.99 * result.best["gap"], rel=0.005)
    assert result.history.coords["gap"].values[-1] == pytest.approx(3, abs=0.2)
    assert "<img" in result._repr_html_()
    again = bt.simulate(result.instrument, seed=99, plots=False, **QUICK)
    assert again["exit"].total.value == pytest.approx(result.merit.value, rel=0.05)


def test_a_merit_without_a_monitor_is_refused(slit):
    with pytest.raises(bt.InputError, match="exti"):
        bt.optimise(slit, {"gap": (1, "30 mm")}, maximise="total(exti)")


def test_a_series_takes_the_same_expressions(slit):
    result = bt.series(slit, {"gap": [1, 2]}, columns={"density": "total(exit) / gap"}, plots=False, **QUICK)
    np.testing.assert_allclose(result.columns["density"].values, result["exit"].total.values / [1, 2])
    assert "density" in repr(result)
