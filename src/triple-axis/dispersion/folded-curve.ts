/** The intensity that a dispersion gives at the points of one curve: scale × R0 × the folded S(Q, E), plus the background. */
import { InputError } from "../../text/errors.ts";
import { SCALE, type Dispersion } from "./description.ts";
import { cloudOf, foldBranch, type Cloud } from "./fold.ts";
import { SITE } from "./formulas.ts";
import { DispersionModel } from "./model.ts";
import { probeBetween, type Probe, type ProbedCurve } from "./probe.ts";

/** Results are kept for this many sets of values, so that a derivative refolds only the branches that it changes. */
const RESULTS_KEPT = 32;

export class FoldedCurve {
  readonly #probed: ProbedCurve;
  readonly #probes: readonly Probe[];
  readonly #model: DispersionModel;
  readonly #scaleIndex: number;
  /** For each branch, the cloud of each point. */
  readonly #clouds: readonly (readonly Cloud[])[];
  readonly #results = new Map<string, number[]>();

  /** The dispersion must have the parameter `scale`. The `nodes` of each point are laid out to suit these `values`. */
  constructor(dispersion: Dispersion, probed: ProbedCurve, values: readonly number[], nodes: number) {
    const model = new DispersionModel(dispersion, probed.cell);
    const probes = probed.probes.map((probe) => ({
      ...probe,
      temperature: dispersion.temperature ?? probe.temperature,
    }));
    if (model.needsTemperature && !probes.every(({ temperature }) => temperature > 0))
      throw new InputError(
        'the scan records no temperature, which the dispersion needs; give it there with the key "temperature"',
        { file: probed.curve.files[0] },
      );
    model.values = values;
    this.#probed = probed;
    this.#probes = probes;
    this.#model = model;
    this.#scaleIndex = dispersion.parameters.findIndex(({ name }) => name === SCALE);
    this.#clouds = model.branches.map((branch) => probes.map((probe) => cloudOf(model, branch, probe, nodes)));
  }

  /** Throws an InputError that names the expression, if one has no finite value somewhere in the resolution. */
  checkFinite(values: readonly number[]): void {
    const model = this.#model;
    model.values = values;
    model.branches.forEach((branch, b) => {
      for (const { sites, probe } of this.#clouds[b]) {
        model.sites = sites;
        model.temperature = probe.temperature;
        for (let site = 0; site < sites.length; site += SITE.length) model.checkFinite(branch, site);
      }
    });
  }

  #folded(index: number, values: readonly number[]): number[] {
    const model = this.#model;
    const branch = model.branches[index];
    const key = `${index}: ${values.filter((_, i) => branch.uses.has(model.dispersion.parameters[i].name)).join()}`;
    model.values = values;
    const result = this.#results.get(key) ?? this.#clouds[index].map((cloud) => foldBranch(model, branch, cloud));
    if (this.#results.size >= RESULTS_KEPT * model.branches.length) this.#results.clear();
    this.#results.set(key, result);
    return result;
  }

  #factor({ r0 }: Probe, values: readonly number[]): number {
    return this.#probed.curve.normalisation.to * values[this.#scaleIndex] * r0;
  }

  #background({ centre: [h, k, l, e], temperature }: Probe, values: readonly number[]): number {
    const model = this.#model;
    model.values = values;
    model.temperature = temperature;
    model.sites = new Float64Array(SITE.length);
    model.place(0, h, k, l);
    return this.#probed.curve.normalisation.to * model.background(0, e);
  }

  /** The branches' part of the intensity at each point. */
  signal(values: readonly number[]): number[] {
    const branches = this.#clouds.map((_, index) => this.#folded(index, values));
    return this.#probes.map((probe, i) => this.#factor(probe, values) * branches.reduce((sum, own) => sum + own[i], 0));
  }

  intensities(values: readonly number[]): number[] {
    return this.signal(values).map((signal, i) => signal + this.#background(this.#probes[i], values));
  }

  /** Between two points the setting is interpolated, and beyond the ends it stays that of the last point. */
  #probeAt(x: number): Probe {
    const { points } = this.#probed.curve;
    const next = points.findIndex((point) => point.x >= x);
    if (next <= 0) return this.#probes[next === 0 ? 0 : points.length - 1];
    const share = (x - points[next - 1].x) / (points[next].x - points[next - 1].x);
    return probeBetween(this.#probes[next - 1], this.#probes[next], share);
  }

  backgroundAt(x: number, values: readonly number[]): number {
    return this.#background(this.#probeAt(x), values);
  }

  /** The intensity anywhere on the curve, from this many nodes, which are laid out anew and not kept. */
  intensityAt(x: number, values: readonly number[], nodes: number): number {
    const model = this.#model;
    const probe = this.#probeAt(x);
    model.values = values;
    const folded = model.branches.reduce(
      (sum, branch) => sum + foldBranch(model, branch, cloudOf(model, branch, probe, nodes)),
      0,
    );
    return this.#factor(probe, values) * folded + this.#background(probe, values);
  }
}
