/** The search on formulas instead of rays, for which the best values and their ranges are known exactly. */
import { describe, expect, it } from "vitest";
import { instrumentIn, SLIT } from "../../../test/support/optimise.ts";
import { Random } from "../../physics/random.ts";
import { filesInMemory } from "../engine/input-files.ts";
import { summarise } from "../engine/summary.ts";
import { assemble } from "../run/simulate.ts";
import { finishedRun } from "../series/outcome.ts";
import { defineOptimisation } from "./define.ts";
import { resultOf } from "./result.ts";
import { ask, stageOf, startState, tell } from "./state.ts";

const PARAMETERS = "parameters:\n  a: 1\n  b: 1\n  c: 1\n  k: { default: 2, type: integer }\n";
const instrument = instrumentIn(SLIT.replace("parameters:\n", PARAMETERS));
const empty = finishedRun(summarise(assemble(instrument, filesInMemory()), false, 0));
const bounds = (...paths: string[]) => paths.map((path) => ({ path, min: 0, max: 10 }));

/** `totals` gives those of the two monitors, or nothing if the candidate cannot be built. `noise` is that of one ray. */
function solve(section, totals, { noise = 0, seed = 1, trajectories = 1e9 } = {}) {
  const optimisation = defineOptimisation(instrument, filesInMemory(), { section, seed, trajectories });
  const random = new Random(seed);
  const batches = [];
  let state = startState(optimisation);
  for (let batch = ask(optimisation, state); batch; batch = ask(optimisation, state)) {
    const error = noise / Math.sqrt(batch.trajectories);
    const outcomes = batch.candidates.map(({ values }) => {
      const exact = totals(...values);
      if (!exact) return { status: "failed", cause: "it is too wide" };
      const total = (i: number) => ({ value: exact[i] * (1 + error * random.normal()), error: exact[i] * error });
      return { ...empty, monitors: empty.monitors.map((own, i) => ({ ...own, total: total(i) })) };
    });
    batches.push({ ...batch, stage: stageOf(state) });
    state = JSON.parse(JSON.stringify(tell(optimisation, state, outcomes)));
  }
  return { ...resultOf(optimisation, state), batches };
}

const peak = (a: number, b: number, c = 10) => Math.exp(-((a - 6) ** 2) / 8 - (b - 3) ** 2 / 50 + (c - 10) / 20);

describe("the search", () => {
  it("finds a peak and a bound, and the ranges in which 1 % is lost", () => {
    const section = { maximise: "total(after)", free: bounds("a", "b", "c"), precision: 1e-4 };
    const [a, b, c] = solve(section, (...values) => [1, peak(...values)]).parameters;
    const loss = -Math.log(0.99);
    expect(a.low.value).toBeWithin(0.02, 6 - Math.sqrt(8 * loss));
    expect(a.high.value).toBeWithin(0.02, 6 + Math.sqrt(8 * loss));
    expect(b.high.value).toBeWithin(0.05, 3 + Math.sqrt(50 * loss));
    expect(c.low.value).toBeWithin(0.03, 10 - 20 * loss);
    expect([c.low.by, c.high]).toEqual(["loss", { value: 10, by: "bound" }]);
  });

  it("adds rays as noise demands, and reports a value that luck has not raised", () => {
    const section = { maximise: "total(after)", free: bounds("a", "b") };
    const pulls = [1, 2, 3, 4, 5, 6].map((seed) => {
      const { parameters, check, batches, ending } = solve(section, (a, b) => [1, peak(a, b)], { noise: 10, seed });
      const truth = peak(parameters[0].best, parameters[1].best);
      expect([ending, truth > 0.99]).toEqual(["converged", true]);
      expect(check.trajectories / batches[0].trajectories).toBeGreaterThan(100);
      const seeds = batches.map(({ candidates }) => new Set(candidates.map((own) => own.seed)));
      const fresh = seeds.pop();
      expect(seeds.every(({ size }) => size === 1)).toBe(true);
      expect(seeds.some(([own]) => fresh.has(own))).toBe(false);
      return (check.ratio.value - truth / peak(1, 1)) / check.ratio.error;
    });
    expect(Math.hypot(...pulls) / Math.sqrt(pulls.length)).toBeWithin(0.7, 1.1);
  });

  it("stops on a constraint on a monitor, and never runs what breaks one on parameters", () => {
    const constraints = [{ condition: "total(before) < 4 n/s" }, { condition: "b > 5" }];
    const section = { maximise: "total(after)", free: bounds("a", "b"), constraints, precision: 1e-3 };
    const { parameters, check, batches, warnings } = solve(section, (a, b) => [a, peak(a, b)]);
    expect(parameters[0].best).toBeWithin(0.03, 3.97);
    expect(parameters[1].best).toBeWithin(0.1, 5.1);
    expect([parameters[0].high.by, parameters[1].low.by]).toEqual(["constraint", "constraint"]);
    expect(check.constraints.map(({ met }) => met)).toEqual([true, true]);
    expect(warnings).toEqual([expect.stringMatching(/the start breaks a constraint/)]);
    const drawn = batches.filter(({ stage }) => stage === "search").flatMap(({ candidates }) => candidates);
    expect(Math.min(...drawn.map(({ values }) => values[1]))).toBeGreaterThanOrEqual(5);
  });

  it("minimises a whole number beside candidates that cannot be built", () => {
    const section = { minimise: "total(after)", free: bounds("k", "a") };
    const totals = (k, a) => (a > 5 ? undefined : [1, 100 + 0.6 * (k - 7) ** 2 + 3 * (a - 4) ** 2]);
    const { parameters, history } = solve({ ...section, precision: 1e-3 }, totals);
    expect(parameters[0]).toMatchObject({ best: 7, low: { value: 6, by: "loss" }, high: { value: 8, by: "loss" } });
    expect(parameters[1].best).toBeWithin(0.2, 4);
    expect(history.some(({ bad }) => bad > 0)).toBe(true);
  });

  it.each([
    ["nothing passes", {}, () => [1, 0], "nothing", /good point; of the last: it passes nothing/],
    ["runs are used up", { maxRuns: 10 }, (a) => [1, 1 + a], "runs", /limit of 10 runs/],
    [
      "a constraint cannot be met",
      { constraints: [{ condition: "total(before) > 20 n/s" }] },
      (a) => [a, 1],
      "converged",
      /break total/,
    ],
  ])("says so if %s", (_name, more, totals, ending, warning) => {
    const result = solve({ maximise: "total(after)", free: bounds("a"), ...more }, totals);
    expect([result.ending, result.succeeded]).toEqual([ending, ending === "runs"]);
    expect(result.warnings.join("\n")).toMatch(warning);
  });
});
