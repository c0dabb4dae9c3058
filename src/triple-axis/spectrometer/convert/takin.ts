/** The section `reso` of Takin's `.taz` files. Its lengths are in cm, and its angles in minutes, as ours are. */
import { energyFromWavenumber } from "../../../physics/conversions.ts";
import { decodeText, type SourceFile } from "../../../text/decode.ts";
import { InputError, quote, type Problem } from "../../../text/errors.ts";
import { significant } from "../../../text/format.ts";
import { parseNumber, tryNumber } from "../../../text/numbers.ts";
import type { Sense } from "../../kinematics.ts";
import type { BraggCrystal, CrystalRole, Radius, SampleBody, SpectrometerFile } from "../description.ts";
import { apertureOf, carry, carryIfSet, collimationOf, forEachPath, guideCollimation, sampleBodyOf } from "./carry.ts";
import type { Conversion, Field } from "./carry.ts";
import { parseTaz, type TazElement } from "./taz-syntax.ts";

const SECTION = "taz/reso/";
const PATHS = ["mono", "before_sample", "after_sample", "ana"];

/** Settings that our file has no key for, each with the reason to give if it is set to anything but 0. */
const LEFT_OUT: readonly (readonly [RegExp, string])[] = [
  [/^(mono_refl|ana_effic)|^use_|^r0_scale$/, "reflectivities and the choice of factors in R0 are left out"],
  [/monitor/, "the monitor's place and size are left out"],
  [/^eck_sample_(pos|rot)/, "the sample's offset and rotation are left out"],
  [/^scatter_kf_/, "an analyser that scatters out of the plane is not supported, so this one is horizontal"],
  [/^(viol?|simple)_/, "the settings of Takin's time-of-flight and simple models are left out"],
];
/** These only hold the state of Takin's window. */
const OF_THE_WINDOW = /^(algo|algo_idx|e|q|mc_\w+)$/;

/** Remembers which settings were asked for, so that all the others can be reported. */
class Settings {
  readonly #elements: ReadonlyMap<string, TazElement>;
  readonly #unused: Set<string>;

  constructor(elements: ReadonlyMap<string, TazElement>) {
    this.#elements = elements;
    const paths = [...elements.keys()].filter((path) => path.startsWith(SECTION));
    this.#unused = new Set(paths.map((path) => path.slice(SECTION.length)));
  }

  /** The first of these names that the file has. The later ones are those of older versions. */
  find(...names: string[]): Field | undefined {
    for (const name of names) this.#unused.delete(name);
    for (const name of names) {
      const element = this.#elements.get(SECTION + name);
      if (element?.text) return { name, value: parseNumber(element.text, name, element.place), place: element.place };
    }
    return undefined;
  }

  demand(name: string): Field {
    const field = this.find(name);
    if (field) return field;
    throw new InputError(`the section reso lacks ${name}`, this.#elements.get("taz/reso")?.place);
  }

  isOn(...names: string[]): boolean {
    return Boolean(this.find(...names)?.value);
  }

  losses(): Problem[] {
    const byReason = new Map<string, Problem>();
    for (const name of this.#unused) {
      const element = this.#elements.get(SECTION + name);
      if (!element?.text || tryNumber(element.text) === 0 || OF_THE_WINDOW.test(name)) continue;
      const message = LEFT_OUT.find(([names]) => names.test(name))?.[1] ?? `${quote(name)} is unknown and left out`;
      if (!byReason.has(message)) byReason.set(message, { ...element.place, message });
    }
    return [...byReason.values()];
  }
}

/** Takin's switch is 0 for a flat crystal, 1 for the optimal curvature, and 2 for the radius that it holds. */
function radiusOf(settings: Settings, prefix: string, axis: "h" | "v", path: string): Radius | undefined {
  const mode = settings.find(`pop_${prefix}_use_curv${axis}`)?.value ?? 0;
  const name = `pop_${prefix}_curv${axis}`;
  settings.find(name);
  if (mode === 0) return undefined;
  return mode === 1 ? "optimal" : carry(settings.demand(name), path);
}

function crystalOf(settings: Settings, role: CrystalRole): BraggCrystal {
  const prefix = role === "monochromator" ? "mono" : "ana";
  const mosaic = carry(settings.demand(`${prefix}_mosaic`), `${role}.mosaic`);
  const verticalMosaic = carryIfSet(settings.find(`eck_${prefix}_mosaic_v`), `${role}.verticalMosaic`);
  const thickness = settings.find(`pop_${prefix}_thick`);
  return {
    dSpacing: carry(settings.demand(`${prefix}_d`), `${role}.dSpacing`),
    mosaic,
    verticalMosaic: verticalMosaic === mosaic ? undefined : verticalMosaic,
    width: carryIfSet(settings.find(`pop_${prefix}_w`), `${role}.width`),
    height: carryIfSet(settings.find(`pop_${prefix}_h`), `${role}.height`),
    thickness: thickness && carry(thickness, `${role}.thickness`),
    horizontalRadius: radiusOf(settings, prefix, "h", `${role}.horizontalRadius`),
    verticalRadius: radiusOf(settings, prefix, "v", `${role}.verticalRadius`),
  };
}

/** Despite its name, Takin lays `wq` along the bisector of ki and kf, unless the sample is set to follow Q. */
function sampleOf(settings: Settings, losses: Problem[]): SampleBody {
  const alongQ = settings.find("pop_sample_wq");
  const acrossQ = settings.find("pop_sample_wperpq", "pop_sampe_wperpq");
  const followsQ = settings.isOn("pop_sample_oriented_sys");
  if (followsQ && alongQ?.value !== acrossQ?.value)
    losses.push({ ...alongQ?.place, message: "the sample's width follows Q only in elastic scattering here" });
  const [width, depth] = followsQ ? [alongQ, acrossQ] : [acrossQ, alongQ];
  const mosaic = carryIfSet(settings.find("sample_mosaic"), "sample.mosaic") ?? 0;
  const verticalMosaic = carryIfSet(settings.find("eck_sample_mosaic_v"), "sample.verticalMosaic");
  return {
    mosaic,
    verticalMosaic: verticalMosaic === mosaic ? undefined : verticalMosaic,
    ...sampleBodyOf(
      { width, depth, height: settings.find("pop_sample_h") },
      !settings.isOn("pop_sample_cuboid"),
      losses,
    ),
  };
}

function distancesOf(settings: Settings, losses: Problem[]): SpectrometerFile["distances"] {
  const horizontal = settings.find("pop_dist_hsrc_mono", "pop_dist_src_mono");
  const vertical = settings.find("pop_dist_vsrc_mono", "pop_dist_src_mono");
  if (horizontal && vertical && horizontal.value !== vertical.value) {
    const message = `there is only one source, so the vertical one at ${vertical.value} cm moves to the horizontal one at ${horizontal.value} cm`;
    losses.push({ ...vertical.place, message });
  }
  const others = ["mono_sample", "sample_ana", "ana_det"].map((name) => settings.find(`pop_dist_${name}`));
  const fields = [horizontal, ...others].filter((field) => field !== undefined);
  if (fields.length === 4) return forEachPath(fields, (field) => carry(field, "distances"));
  if (fields.length > 0)
    losses.push({ ...fields[0].place, message: "not all four distances are given, so none is kept" });
  return undefined;
}

function collimationsOf(
  settings: Settings,
  losses: Problem[],
): Pick<SpectrometerFile, "collimation" | "verticalCollimation"> {
  const [horizontal, vertical] = ["h", "v"].map((axis) => PATHS.map((path) => settings.demand(`${axis}_coll_${path}`)));
  const names = ["pop_guide_divh", "pop_guide_divv"];
  settings.find(...names);
  if (settings.isOn("use_guide")) {
    const divergences = names.map((name) => settings.demand(name));
    const ki = settings.find("ki");
    const message = "the guide is left out, as the file has no ki at which to take its divergence";
    if (ki && ki.value > 0) [horizontal[0], vertical[0]] = guideCollimation(divergences, ki.value, losses);
    else losses.push({ ...divergences[0].place, message });
  }
  return {
    collimation: collimationOf(horizontal, "collimation"),
    verticalCollimation: collimationOf(vertical, "verticalCollimation"),
  };
}

/** What the file holds besides the resolution's settings. */
function otherLosses(elements: ReadonlyMap<string, TazElement>, settings: Settings, file: string): Problem[] {
  const energies = ["ki", "kf"].flatMap((name) => {
    const k = settings.find(name)?.value;
    return k ? [`E${name[1]} = ${significant(energyFromWavenumber(k))} meV`] : [];
  });
  const saved = energies.length > 0 ? ` (it was saved at ${energies.join(", ")})` : "";
  const losses: Problem[] = [{ file, message: `the file names no fixed side${saved}; add fixed and fixedEnergy` }];
  const sample = elements.get("taz/sample");
  if (sample) losses.push({ ...sample.place, message: "the sample's cell, plane and atoms are left out" });
  const darkAngles = elements.get("taz/darkangles/num");
  if (darkAngles && darkAngles.text !== "0")
    losses.push({ ...darkAngles.place, message: "the dark angles are left out; enter them under darkAngles" });
  return losses;
}

export function fromTakin(source: SourceFile): Conversion {
  const file = source.name;
  const elements = parseTaz(decodeText(source), file);
  if (!elements.has("taz/reso"))
    throw new InputError("there is no section reso; save the instrument from Takin's resolution window", {
      file,
      line: 1,
    });
  const method = elements.get(`${SECTION}algo`);
  if (method?.text.startsWith("vio"))
    throw new InputError("this is a time-of-flight spectrometer, not a triple axis", method.place);

  const settings = new Settings(elements);
  const losses: Problem[] = [];
  // Takin writes 1 for anticlockwise and 0 for clockwise.
  const senseAt = (part: string): Sense => {
    const { name, value, place } = settings.demand(`${part}_scatter_sense`);
    if (value !== 0 && value !== 1) throw new InputError(`${name} must be 0 or 1, not ${value}`, place);
    return value === 1 ? 1 : -1;
  };
  const sizesOf = (name: string): [Field | undefined, Field | undefined] => [
    settings.find(`pop_${name}_w`),
    settings.find(`pop_${name}_h`),
  ];
  const spectrometer: SpectrometerFile = {
    senses: [senseAt("mono"), senseAt("sample"), senseAt("ana")],
    distances: distancesOf(settings, losses),
    ...collimationsOf(settings, losses),
    source: apertureOf("source", sizesOf("src"), !settings.isOn("pop_source_rect", "pop_src_rect"), losses),
    monochromator: crystalOf(settings, "monochromator"),
    sample: sampleOf(settings, losses),
    analyser: crystalOf(settings, "analyser"),
    detector: apertureOf("detector", sizesOf("det"), !settings.isOn("pop_det_rect"), losses),
  };
  // The angle of a tilted analyser counts only while its switch is on.
  if (!Number(elements.get(`${SECTION}scatter_kf_vert`)?.text)) settings.find("scatter_kf_angle");
  return { spectrometer, losses: [...losses, ...otherLosses(elements, settings, file), ...settings.losses()] };
}
