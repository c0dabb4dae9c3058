"""Loads CAMEA scans with MJOLNIR, converts them and saves a Q–E map, as one of its users would.

The one argument is JSON with the files, the binning and the map's bins. The map goes to standard output as JSON.
"""

import json
import sys

import MJOLNIR
import numpy as np
from MJOLNIR.Data.DataSet import DataSet


def main() -> None:
    job = json.loads(sys.argv[1])
    data = DataSet(job["files"])
    data.convertDataFile(binning=job["binning"])

    ends = np.array([job["from"], job["to"]], dtype=float)
    start, end = data.convertToQxQy(ends)
    # MJOLNIR adds bins until they pass the end, so they are a hair wider lest rounding add one.
    bin_width = float(np.linalg.norm(end - start)) / job["columns"] * (1 + 1e-9)
    edges = np.linspace(job["lowest"], job["highest"], job["rows"] + 1)
    axes, table, _ = data.plotCutQE(*ends, EnergyBins=edges, minPixel=bin_width, width=2 * job["halfWidth"])
    axes.get_figure().savefig("mjolnir.png", dpi=job["dpi"])

    # The table runs along Q first, and then through energy.
    bins = [
        {"bin": index, "counts": row.intensity, "intensity": row.Int}
        for index, row in enumerate(table.itertuples())
        if row.BinCount > 0
    ]
    print(json.dumps({"version": MJOLNIR.__version__, "bins": bins}))


if __name__ == "__main__":
    main()
