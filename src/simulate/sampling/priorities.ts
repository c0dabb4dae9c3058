/** Which monitors and which copiers matter most to the plan. McStas instruments say something about both. */
import type { Beamline } from "../engine/beamline.ts";
import type { Copier } from "../engine/copier.ts";
import type { Sampler } from "../engine/sampler.ts";
import type { Score } from "./scores.ts";

/** Each further copier doubles the rays of the pilot run, so the plan uses no more than these. */
const MOST_COPIERS = 4;

/** Among McStas's components, only samples both draw random numbers and take copies. */
const isSample = ({ draws, copiers }: Sampler, module: number): boolean =>
  module > 0 && [draws, copiers].every((sites) => sites.some((site) => site.module === module));

/**
 * How many of the scores, which are in the order of the beam, belong to monitors that are only on the way to the main
 * ones. The plan is made for the main monitors, and only keeps the others from getting too noisy.
 *
 * McStas instruments have monitors all along the beam, of which the early ones would hold back aiming and splitting.
 * With SPLIT the author says where time should go, so the main monitors are those behind the last SPLIT. Without one,
 * they are those behind the first sample, or else behind the last component that is no monitor. In an instrument of any
 * other format, all monitors are main ones.
 */
export function countOnTheWay({ instrument: { modules }, sampler }: Beamline, scores: readonly Score[]): number {
  if (!modules[0].mcstas || sampler.favoured) return 0;
  const moduleOf = ({ monitor }: Score): number => sampler.monitors[monitor]?.module ?? modules.length;
  // Monitors that the pilot run hardly reached have no score, and so what lies before them alone does not count.
  const reached = modules.slice(0, Math.max(...scores.map(moduleOf)) + 1);
  const lastSplit = reached.findLastIndex(({ mcstas }) => mcstas?.split);
  const firstSample = reached.findIndex((_, module) => isSample(sampler, module));
  const lastOptics = reached.findLastIndex(({ mcstas }) => !mcstas?.monitors);
  const start = [lastSplit, firstSample].find((module) => module >= 0) ?? lastOptics;
  return scores.filter((score) => moduleOf(score) < start).length;
}

/**
 * The copiers that the plan may use, in the order of the beam. A McStas component also has one if it only sorts rays,
 * for WHEN or GROUP, so those with SPLIT are taken first and then samples. Monitors get none.
 */
export function usableCopiers({ instrument: { modules }, sampler }: Beamline): Copier[] {
  const promiseOf = ({ module }: Copier): number => {
    const { mcstas } = modules[module];
    return mcstas ? 2 * Number(mcstas.split ?? false) + Number(isSample(sampler, module)) : 0;
  };
  return sampler.copiers
    .filter(({ module }) => !modules[module].mcstas?.monitors)
    .sort((a, b) => promiseOf(b) - promiseOf(a))
    .slice(0, MOST_COPIERS)
    .sort((a, b) => a.site - b.site);
}

/** A plan's list of copies, which has an entry for every copier, from the entries of some of them. */
export function bySite<T>({ sampler }: Beamline, copiers: readonly Copier[], entries: readonly T[]): (T | null)[] {
  return sampler.copiers.map((copier) => entries[copiers.indexOf(copier)] ?? null);
}
