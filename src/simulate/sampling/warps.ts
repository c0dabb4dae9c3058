/** Learns the warp of one module's draws from a pilot round, and foretells what it will gain. */
import { fitWarp } from "../../numerics/warp-fit.ts";
import { WarpMap, type Warp } from "../../numerics/warp.ts";
import type { Draws } from "../engine/draws.ts";
import type { PilotRecord } from "./record.ts";
import { sum, type Score } from "./scores.ts";

/** Fewer draws than this show no pattern, and more would only slow the fit. */
export const FEWEST_DRAWS = 10;
const MOST_DRAWS = 8000;
/** This share of the rays is to go wherever any arrive, however light, which keeps rare processes in sight. */
const SHARE_BY_VOLUME = 0.15;
/** A monitor that plain draws reach so many times more often than another is left to the even share. */
const WELL_SERVED = 5;

/** Every nth, so that no more than MOST_DRAWS are left. */
function thinned<T>(items: readonly T[]): readonly T[] {
  const stride = Math.ceil(items.length / MOST_DRAWS);
  return stride > 1 ? items.filter((_, i) => i % stride === 0) : items;
}

const pointsOf = (
  { units, unitsAt }: PilotRecord,
  { dimensions, given }: Draws,
  nodes: readonly number[],
): Float64Array[] =>
  Array.from({ length: given.length + dimensions }, (_, k) => {
    const column = new Float64Array(nodes.length);
    for (let n = 0; n < nodes.length; n++) column[n] = units[unitsAt[nodes[n]] + k];
    return column;
  });

function warpFor(
  record: PilotRecord,
  draws: Draws,
  all: readonly number[],
  massOf: (node: number) => number,
): Warp | undefined {
  if (all.length < FEWEST_DRAWS) return undefined;
  const nodes = thinned(all);
  return fitWarp(
    { points: pointsOf(record, draws, nodes), weights: Float64Array.from(nodes, massOf) },
    draws.given.length,
  );
}

/** A warp towards all draws that got through a station, whatever their weights. */
export function warpToReach(record: PilotRecord, draws: Draws, reaching: readonly number[]): Warp | undefined {
  const nodes = reaching.filter((node) => record.kinds[node] === draws.site);
  return warpFor(record, draws, nodes, (node) => record.volumes[node]);
}

/** The variance is least if each draw is made as often as the root of its moment says. Monitors get equal shares. */
export function warpToServe(record: PilotRecord, draws: Draws, scores: readonly Score[]): Warp | undefined {
  const { volumes } = record;
  const served = scores.map(({ byKind }) => byKind[draws.site]).filter(({ nodes }) => nodes.length >= FEWEST_DRAWS);
  const acceptances = served.map(({ nodes }) => sum(nodes.map((node) => volumes[node])));
  const masses = new Float64Array(volumes.length);
  served.forEach(({ nodes, moments }, m) => {
    if (acceptances[m] > WELL_SERVED * Math.min(...acceptances) && isWide(record, draws, acceptances[m])) return;
    const roots = moments.map(Math.sqrt);
    const total = sum(roots);
    nodes.forEach((node, n) => {
      masses[node] += ((1 - SHARE_BY_VOLUME) * roots[n]) / total + (SHARE_BY_VOLUME * volumes[node]) / acceptances[m];
    });
  });
  const nodes: number[] = [];
  masses.forEach((mass, node) => mass > 0 && nodes.push(node));
  return warpFor(record, draws, nodes, (node) => masses[node]);
}

/** Whether this volume is more than a twentieth of all that the module drew. */
function isWide({ kinds, volumes }: PilotRecord, { site }: Draws, volume: number): boolean {
  let all = 0;
  for (let node = 1; node < kinds.length; node++) if (kinds[node] === site) all += volumes[node];
  return volume > all / 20;
}

/**
 * For a monitor, a function of the even share: its variance with this warp over that with plain draws. A draw that had
 * the factor f in the pilot, and would have f′, adds its moment times f′/f.
 */
export function varianceRatio(
  record: PilotRecord,
  draws: Draws,
  warp: Warp,
  score: Score,
): (evenShare: number) => number {
  const { nodes: all, moments } = score.byKind[draws.site];
  if (all.length === 0) return () => 1;
  const picked = thinned(all.map((_, n) => n));
  const nodes = picked.map((n) => all[n]);
  const plain = picked.map((n) => moments[n] / record.values[all[n]]);
  const stretch = new Float64Array(nodes.length);
  new WarpMap(warp, nodes.length).apply(pointsOf(record, draws, nodes), stretch, nodes.length, nodes.length);
  const total = sum(plain);
  const known = new Map<number, number>();
  return (evenShare) => {
    let warped = known.get(evenShare) ?? 0;
    if (warped === 0)
      for (let n = 0; n < plain.length; n++)
        warped += (plain[n] * stretch[n]) / (evenShare * stretch[n] + 1 - evenShare);
    known.set(evenShare, warped);
    return warped / total;
  };
}
