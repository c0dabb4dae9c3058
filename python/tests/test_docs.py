import json
import re


def test_the_manuals_examples_run(examples, monkeypatch):
    monkeypatch.chdir(examples.parent)
    blocks = re.findall(r"^```python\n(.*?)^```", (examples.parent / "docs" / "python.md").read_text(), re.M | re.S)
    names = {}
    exec("\n".join(blocks), names)
    assert names["scan"]["exit"].total.values.shape == (4,)
    assert 0 < names["error"] < names["value"]


def test_the_notebook_is_stored_without_outputs(examples):
    cells = json.loads((examples.parent / "python" / "examples" / "tour.ipynb").read_text())["cells"]
    assert {len(cell["outputs"]) for cell in cells if cell["cell_type"] == "code"} == {0}
