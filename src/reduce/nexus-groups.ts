/** Slices, cuts and views of pooled readings as the groups of a NeXus file. */
import { hklFromPlane } from "../crystal/orientation.ts";
import type { Vec3 } from "../physics/vector.ts";
import { field, indices, nxData, nxFit, numbersOf } from "../text/nexus/tree.ts";
import type { Column, Coordinate, Group, Members, NamedGroup, Plottable } from "../text/nexus/tree.ts";
import { describeHkl, qFromMap } from "./axes.ts";
import { hklAlong, type Cut } from "./cut.ts";
import type { EnergyMap, EnergyMaps } from "./energy-maps.ts";
import type { CutFit } from "./fit-pooled.ts";
import type { PeakFit } from "./fit.ts";
import { centreOf, type Grid, type GRID_COLUMNS } from "./grid.ts";
import { unitOf } from "./intensity-unit.ts";
import { hklOnPath, type PathMap } from "./path-map.ts";
import type { PooledCut } from "./pooled-cuts.ts";
import { describeSlice, pointsOf, type Signal, type Slice } from "./slice.ts";
import { sliceName } from "./tables.ts";
import type { View } from "./view-job.ts";

type Signals = Pick<Plottable, "signal" | "companions" | "shape">;

/** There is a `unit` only if intensities are absolute. */
const intensityOf = (values: Float64Array, unit: string | undefined): Column =>
  unit ? { values, label: "Intensity", unit } : { values, label: "Counts per monitor count", unit: "1" };
const energiesOf = (values: Float64Array): Column => ({ values, label: "E", unit: "meV" });
const centresOf = (edges: Float64Array): number[] => Array.from(edges.subarray(1), (_, bin) => centreOf(edges, bin));

function signalsOf(
  column: (name: (typeof GRID_COLUMNS)[number]) => Float64Array,
  unit: string | undefined,
  suspects?: Float64Array,
): Signals {
  return {
    signal: { ...intensityOf(column("intensity"), unit), errors: column("error") },
    companions: {
      counts: { values: column("counts"), label: "Counts", unit: "counts" },
      corrected: { values: column("corrected"), label: "Corrected counts", unit: "counts" },
      monitor: { values: column("monitor"), label: "Monitor", unit: "counts" },
      suspects: suspects && { values: suspects, label: "Suspected spurions" },
    },
  };
}

function pointSignals(points: readonly (Signal & { readonly suspects?: number })[], unit: string | undefined): Signals {
  const wereSought = points.some(({ suspects }) => suspects !== undefined);
  const suspects = wereSought ? numbersOf(points, (point) => point.suspects) : undefined;
  return signalsOf((name) => numbersOf(points, (point) => point[name]), unit, suspects);
}

const gridSignals = (grid: Grid, unit: string | undefined): Signals => ({
  ...signalsOf((name) => grid[name], unit, grid.suspects),
  shape: [grid.yEdges.length - 1, grid.xEdges.length - 1],
});

function hklCoordinates(places: readonly Vec3[], along: readonly number[]): Record<string, Coordinate> {
  const index = (label: string, i: number): Coordinate => ({
    values: numbersOf(places, (hkl) => hkl[i]),
    label,
    unit: "r.l.u.",
    along,
  });
  return { h: index("h", 0), k: index("k", 1), l: index("l", 2) };
}

const conditionsOf = ({ ei, en, ef, temperature, field: magnetic }: Slice): Members => ({
  ei: field(ei, "meV"),
  en: field(en, "meV"),
  ef: field(ef, "meV"),
  temperature: field(temperature, "K"),
  field: field(magnetic, "T"),
});

export const sliceGroupName = (slice: Slice): string => sliceName(slice).replace("-", "_");

/** The points of a slice lie on no grid, so they are a list. */
export function sliceGroup(slice: Slice): Group {
  const points = pointsOf(slice);
  const angle = (name: "a3" | "a4"): Coordinate => ({
    values: numbersOf(points, (point) => point[name]),
    label: name.toUpperCase(),
    unit: "°",
    along: [0],
  });
  const places = points.map(({ h, k, l }): Vec3 => [h, k, l]);
  const suspects = slice.suspects && numbersOf(points, ({ spurions }) => spurions?.length ?? 0);
  return nxData({
    title: describeSlice(slice),
    ...signalsOf((name) => numbersOf(points, (point) => point[name]), unitOf(slice.scans), suspects),
    axes: { point: { values: indices(points.length), label: "Point" } },
    coordinates: { ...hklCoordinates(places, [0]), a3: angle("a3"), a4: angle("a4") },
    members: conditionsOf(slice),
  });
}

function alongLine(
  { line, points }: Cut | Extract<PooledCut, { kind: "cut" }>,
  unit: string | undefined,
  title: string,
  members: Members,
): Group {
  const label = `From ${describeHkl(line.from)} at 0 to ${describeHkl(line.to)} at 1`;
  const positions = numbersOf<{ x: number }>(points, ({ x }) => x);
  const places = Array.from(positions, (x) => hklAlong(line, x));
  return nxData({
    title,
    ...pointSignals(points, unit),
    axes: { x: { values: positions, label, unit: "1" } },
    coordinates: hklCoordinates(places, [0]),
    members,
  });
}

export const cutGroup = (cut: Cut): Group =>
  alongLine(cut, unitOf(cut.slice.scans), describeSlice(cut.slice), conditionsOf(cut.slice));

function mapGroup({ plane, axes, unit }: EnergyMaps, map: EnergyMap): Group {
  const columns = centresOf(map.xEdges);
  const places = centresOf(map.yEdges).flatMap((y) => columns.map((x) => hklFromPlane(plane, qFromMap(axes, [x, y]))));
  const across = axes.shear === 0 ? `Along ${describeHkl(axes.y)}` : `At right angles to ${describeHkl(axes.x)}`;
  return nxData({
    title: `E = ${map.energyRange.join(" to ")} meV`,
    ...gridSignals(map, unit),
    axes: {
      py: { values: map.yEdges.map((y) => y / axes.aspect), label: across, unit: "r.l.u." },
      px: { values: map.xEdges, label: `Along ${describeHkl(axes.x)}`, unit: "r.l.u." },
    },
    coordinates: hklCoordinates(places, [0, 1]),
    members: { energy_range: field(Float64Array.from(map.energyRange), "meV") },
  });
}

function pathGroup(path: PathMap): Group {
  const places = centresOf(path.xEdges).map((distance) => hklOnPath(path, distance));
  return nxData({
    title: path.corners.map(({ label, hkl }) => label || describeHkl(hkl)).join(" – "),
    ...gridSignals(path, path.unit),
    axes: { e: energiesOf(path.yEdges), distance: { values: path.xEdges, label: "Along the path", unit: "Å⁻¹" } },
    coordinates: hklCoordinates(places, [1]),
    members: {
      corners: field(
        numbersOf(path.corners, ({ distance }) => distance),
        "Å⁻¹",
      ),
    },
  });
}

export function viewGroups(view: View): NamedGroup[] {
  switch (view.kind) {
    case "maps":
      return view.maps.map((map, i) => [`map_${i + 1}`, mapGroup(view, map)]);
    case "path":
      return [["dispersion", pathGroup(view)]];
    case "powder": {
      const axes = { e: energiesOf(view.yEdges), q: { values: view.xEdges, label: "|Q|", unit: "Å⁻¹" } };
      return [["powder", nxData({ title: "Powder average", ...gridSignals(view, view.unit), axes })]];
    }
    case "cut": {
      const members = { energy_range: field(Float64Array.from(view.energyRange), "meV") };
      return [["cut", alongLine(view, view.unit, `E = ${view.energyRange.join(" to ")} meV`, members)]];
    }
    case "energy-cut": {
      const axes = { e: energiesOf(numbersOf(view.points, ({ e }) => e)) };
      const members = { at: field(Float64Array.from(view.at), "r.l.u."), radius: field(view.radius, "Å⁻¹") };
      return [
        [
          "cut",
          nxData({ title: `At ${describeHkl(view.at)}`, ...pointSignals(view.points, view.unit), axes, members }),
        ],
      ];
    }
  }
}

export function pooledFitGroups(
  { axis, parameters, status, chiSquared, freedom, line }: CutFit,
  unit: string | undefined,
): NamedGroup[] {
  const outcome = { status: field(status), chi_squared: field(chiSquared), freedom: field(BigInt(freedom)) };
  const model = nxData({
    title: "Fit",
    signal: intensityOf(Float64Array.from(line.total), unit),
    axes: { x: { values: Float64Array.from(line.x), label: axis, unit: axis === "E" ? "meV" : "r.l.u." } },
    companions: { background: intensityOf(Float64Array.from(line.background), unit) },
  });
  return [
    ["cut_parameters", nxFit(parameters, outcome)],
    ["cut_fit", model],
  ];
}

export function sliceFitGroup({ peaks, baseline, reducedChiSquared, doubts }: PeakFit): Group {
  const ofPeaks = peaks.flatMap((peak, i) =>
    (["centre", "distance", "fwhm", "height", "area"] as const).map((name) => [`${name}${i + 1}`, peak[name]]),
  );
  const ofBaseline = baseline.map((estimate, i) => [i === 0 ? "baseline" : "rise", estimate]);
  return nxFit(Object.fromEntries([...ofPeaks, ...ofBaseline]), {
    reduced_chi_squared: field(reducedChiSquared),
    doubts: doubts.length > 0 ? field(doubts) : undefined,
  });
}
