/** A dispersion in a crystal's cell, ready to be evaluated at many points. */
import type { Cell } from "../../crystal/cell.ts";
import { BOLTZMANN } from "../../physics/constants.ts";
import type { Vec3 } from "../../physics/vector.ts";
import { InputError, quote } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import { BACKGROUND, type Branch, type Dispersion, type Formula } from "./description.ts";
import { compileFormula, SITE, type CompiledFormula, type FormulaRole, type Inputs } from "./formulas.ts";
import { distanceFromZoneCentre, lengthIn, type HklFunction } from "./zone.ts";

export interface BranchModel {
  readonly branch: Branch;
  readonly hasBose: boolean;
  /** The names that its three expressions use. */
  readonly uses: ReadonlySet<string>;
  /** With the Bose factor, a branch lies at both ±ω, and this gives |ω|. */
  energy(site: number): number;
  intensity(site: number, energy: number): number;
  width(site: number, energy: number): number;
}

/** One branch at one point. The intensity is without the Bose factor, and the width is 0 for a sharp line. */
export interface Mode {
  readonly energy: number;
  readonly intensity: number;
  readonly width: number;
}

/** The expressions read `values`, `sites` and `temperature` from the model itself, and callers set them in place. */
export class DispersionModel implements Inputs {
  values: ArrayLike<number>;
  sites: Float64Array = new Float64Array(SITE.length);
  temperature: number;
  energy = 0;
  readonly dispersion: Dispersion;
  readonly branches: readonly BranchModel[];
  /** Whether the Bose factor or an expression needs the temperature. */
  readonly needsTemperature: boolean;
  readonly #background: CompiledFormula;
  readonly #length: HklFunction;
  readonly #distance: HklFunction | undefined;

  /** The dispersion's own temperature, if it has one, takes the place of this one. */
  constructor(dispersion: Dispersion, cell: Cell, temperature?: number) {
    this.dispersion = dispersion;
    this.values = dispersion.parameters.map(({ start }) => start);
    this.temperature = dispersion.temperature ?? temperature ?? NaN;
    this.branches = dispersion.branches.map((branch) => this.#compileBranch(branch));
    const isDeclared = dispersion.parameters.some(({ name }) => name === BACKGROUND);
    const background = dispersion.background ?? { text: isDeclared ? BACKGROUND : "0" };
    this.#background = compileFormula(dispersion, "background", background, this);
    const isUsed = (name: string): boolean => [...this.branches, this.#background].some(({ uses }) => uses.has(name));
    this.needsTemperature = isUsed("T") || this.branches.some(({ hasBose }) => hasBose);
    this.#length = lengthIn(cell);
    this.#distance = isUsed("q") ? distanceFromZoneCentre(dispersion, cell) : undefined;
  }

  #compileBranch(branch: Branch): BranchModel {
    const compile = (role: FormulaRole, formula: Formula): CompiledFormula =>
      compileFormula(this.dispersion, role, formula, this);
    const energy = compile("energy", branch.energy);
    const intensity = compile("intensity", branch.intensity ?? { text: "1" });
    const width = compile("width", branch.width ?? { text: "0" });
    const hasBose = branch.bose !== false;
    return {
      branch,
      hasBose,
      uses: new Set([...energy.uses, ...intensity.uses, ...width.uses]),
      energy: hasBose ? (site) => Math.abs(energy.at(site)) : energy.at,
      intensity: (site, own) => {
        this.energy = own;
        return intensity.at(site);
      },
      width: (site, own) => {
        this.energy = own;
        return Math.abs(width.at(site));
      },
    };
  }

  /** Stores a point in `sites`, from this index on. */
  place(site: number, h: number, k: number, l: number): void {
    const { sites } = this;
    sites[site] = h;
    sites[site + 1] = k;
    sites[site + 2] = l;
    sites[site + 3] = this.#distance ? this.#distance(h, k, l) : NaN;
    sites[site + 4] = this.#length(h, k, l);
  }

  /** The number n = 1/(exp(ω/kT) − 1) of excitations in a mode of this energy. */
  occupation(energy: number): number {
    return 1 / Math.expm1(energy / (BOLTZMANN * this.temperature));
  }

  /** The background at a site and an energy transfer. */
  background(site: number, transfer: number): number {
    this.energy = transfer;
    return this.#background.at(site);
  }

  /** Every branch at one point. It overwrites the first site. */
  modesAt([h, k, l]: Vec3): Mode[] {
    this.place(0, h, k, l);
    return this.branches.map((branch) => {
      const energy = branch.energy(0);
      return { energy, intensity: branch.intensity(0, energy), width: branch.width(0, energy) };
    });
  }

  /** Throws an InputError that names the expression, if one has no finite value at this site. */
  checkFinite(model: BranchModel, site: number): void {
    const energy = model.energy(site);
    const values = { energy, intensity: model.intensity(site, energy), width: model.width(site, energy) };
    for (const role of ["energy", "intensity", "width"] as const) {
      const formula = model.branch[role];
      if (!formula || Number.isFinite(values[role])) continue;
      const hkl = Array.from(this.sites.subarray(site, site + 3), (index) => significant(index, 4)).join(", ");
      const place = { file: this.dispersion.file, line: formula.line };
      throw new InputError(`the ${role} ${quote(formula.text)} has no finite value at (${hkl})`, place);
    }
  }
}
