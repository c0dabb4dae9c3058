import type { ScatteringPlane } from "../crystal/orientation.ts";
import type { Vec3 } from "../physics/vector.ts";
import { aNumber, aString, aVector, listOf, objectWith } from "../text/arguments.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { alignColumns } from "../text/format.ts";
import { aDataSet, cutOptions, reduceOptions, scanFiles, subtractOptions, suspectOptions } from "./arguments.ts";
import { inPlane, plotAxes, type PlotAxes } from "./axes.ts";
import { subtractBackground, type SubtractOptions } from "./background.ts";
import { differentCalibrations, withCalibrationOf } from "./background-calibration.ts";
import { automaticPoints } from "./bin-choice.ts";
import { pointAt } from "./cells.ts";
import { commonPlane } from "./common-plane.ts";
import { cutLine, cutSlice, DISPERSION_POINTS, type CutOptions } from "./cut.ts";
import { CutSet } from "./cut-set.ts";
import { describeFolding, foldingOf } from "./folding.ts";
import { prepareReaders } from "./instruments/index.ts";
import { checkMasks, isRegion, withoutMaskedPixels, withoutRegions } from "./masks.ts";
import { calibrated, changeMembers, checkScanCount, readMembers, warningsAbout } from "./members.ts";
import type { ScanFile } from "./members.ts";
import { mergeScans, tolerancesOf } from "./merge.ts";
import { pixelSourceOf } from "./pixel-source.ts";
import type { Instrument } from "./pixels.ts";
import type { PixelSource } from "./pool.ts";
import { sharedWithBackground, type DataSetOptions, type Recipe, type ReduceOptions } from "./recipe.ts";
import { ownBackgrounds, withoutRepeats } from "./repeats.ts";
import { checkOneScale, scaled } from "./scales/choose.ts";
import { scanTable } from "./scan-summary.ts";
import { needSlices, pointsOf, type Point, type Slice } from "./slice.ts";
import { finderFor, withSuspects, type SuspectOptions } from "./suspects.ts";
import { exportFiles, summaryTable, type TextFile } from "./tables.ts";
import { unlikelyCalibrations, unlikelyMerging, unlikelySubtraction, unlikelySuspects } from "./unlikely.ts";

export type { DataSetOptions, ReduceOptions };

/** The frame of Q, and the axes of maps in it. */
interface Frame {
  readonly plane: ScatteringPlane;
  readonly axes: PlotAxes;
}

function checkOneInstrument(one: DataSet, other: DataSet): void {
  const [own, theirs] = [one, other].map(({ instrument }) => instrument.name);
  if (own !== theirs) throw new InputError(`scans from ${own} and from ${theirs} cannot be combined`);
}

/** Merged scans. A data set never changes: each method that adjusts it returns a new one. */
export class DataSet {
  readonly #recipe: Recipe<DataSet>;
  readonly #frame: Frame;
  #pixelSource?: PixelSource;
  /** Ascending by Ei, energy transfer, temperature and field. Folded data and those of CAMEA have none. */
  readonly slices: readonly Slice[];
  /** What was left out, found damaged or assumed. */
  readonly warnings: readonly Problem[];

  private constructor(recipe: Recipe<DataSet>, frame: Frame, slices: readonly Slice[], warnings: readonly Problem[]) {
    // JavaScript can call a private constructor.
    if (!Array.isArray(slices)) throw new InputError("a data set is made by DataSet.read or loadScans, not by new");
    this.#recipe = recipe;
    this.#frame = frame;
    this.slices = slices;
    this.warnings = warnings;
  }

  /** Reads and merges the scans of any instrument. It is `read`, after loading what HDF5 files need. */
  static async load(files: readonly ScanFile[], options: ReduceOptions = {}): Promise<DataSet> {
    scanFiles(files, "files");
    reduceOptions(options, "options");
    await prepareReaders([...files, ...(options.absolute?.vanadium ?? [])]);
    return DataSet.read(files, options);
  }

  /** Reads and merges scans that are text. `problems` are about files that the caller has left out already. */
  static read(files: readonly ScanFile[], options: ReduceOptions = {}, problems: readonly Problem[] = []): DataSet {
    scanFiles(files, "files");
    reduceOptions(options, "options");
    listOf(objectWith({ message: aString }))(problems, "problems");
    const leftOut = [...problems];
    const given = readMembers(files, options, leftOut);
    // A renamed copy is dropped below, but a header that contradicts the original's must still be settled.
    const scans = given.map(({ scan }) => scan);
    commonPlane(
      scans.filter((scan) => scan === scans.find(({ name }) => name === scan.name)),
      options,
    );
    return DataSet.#merged({
      members: scaled(withoutRepeats(given, leftOut), options, leftOut),
      options,
      problems: leftOut,
    });
  }

  static #merged(recipe: Recipe<DataSet>): DataSet {
    const { members, options, problems, background, suspects } = recipe;
    const disagreements: Problem[] = [];
    const plane = commonPlane(
      members.map(({ scan }) => scan),
      options,
      disagreements,
    );
    const { instrument, crystal } = members[0].scan;
    const isOwnPlane = String([plane.u, plane.v]) === String([crystal.u, crystal.v]);
    const axes = plotAxes(plane, options.plotX, options.plotY ?? (isOwnPlane ? crystal.plotY : undefined));
    const warnings = [
      ...problems,
      ...disagreements,
      ...unlikelyMerging(plane.cell, tolerancesOf(options)),
      ...unlikelyCalibrations(members.map(({ calibration }) => calibration)),
      ...warningsAbout(members, tolerancesOf(options).temperature),
    ];
    const masks = options.masks ?? [];
    const { fold } = options;
    warnings.push(
      ...checkMasks(
        masks,
        members.map(({ scan }) => scan),
        plane,
      ),
    );
    if (fold !== undefined) warnings.push(...foldingOf(fold, plane).warnings);
    const hasSlices = instrument.finalEnergies && fold === undefined;
    const scans = hasSlices ? members.map((member) => withoutMaskedPixels(calibrated(member), masks)) : [];
    const merged = (hasSlices ? mergeScans(scans, options, warnings) : [])
      .map((slice) => withoutRegions(slice, masks, plane))
      .filter(({ pointCount }) => pointCount > 0);
    if (hasSlices && merged.length === 0)
      throw new InputError(masks.length > 0 ? "the masks leave no reading" : "no detector is marked as alive");
    const slices = merged.map((one, index) => ({ index, ...one, plane, axes }));
    const plain = new DataSet({ members, options, problems }, { plane, axes }, slices, warnings);
    const net = background ? plain.subtract(background.data, background.options) : plain;
    return suspects ? net.markSpurions(suspects) : net;
  }

  get plane(): ScatteringPlane {
    return this.#frame.plane;
  }

  get axes(): PlotAxes {
    return this.#frame.axes;
  }

  /** The instrument that measured the scans. Only its `name` is meant for users. */
  get instrument(): Instrument {
    return this.#recipe.members[0].scan.instrument;
  }

  /** @internal The readings, ready to be pooled. */
  get pixelSource(): PixelSource {
    return (this.#pixelSource ??= pixelSourceOf(this.#recipe, this.plane));
  }

  /** The unit of intensities if they are absolute. It is undefined for counts per monitor count. */
  get intensityUnit(): string | undefined {
    return this.#recipe.members[0].scale?.unit;
  }

  /** @internal */
  get hasEqualEfficiencies(): boolean {
    return this.#recipe.members.every(({ equalEfficiencies }) => equalEfficiencies);
  }

  /** @internal Equal efficiencies and any common or absolute scale, in words for the record of settings. */
  get scaleDescription(): string | undefined {
    const [{ equalEfficiencies, scale }] = this.#recipe.members;
    return [equalEfficiencies && "equal efficiencies", scale?.description].filter(Boolean).join("; ") || undefined;
  }

  /** The scans' files, in order. */
  get files(): string[] {
    return this.#recipe.members.map(({ scan }) => scan.file);
  }

  /** The files that the efficiencies came from. */
  get calibrationFiles(): string[] {
    if (!this.instrument.calibrate) return [];
    const tabled = this.#recipe.members.filter(({ equalEfficiencies }) => !equalEfficiencies);
    return [...new Set(tabled.flatMap(({ calibration }) => calibration?.file ?? []))];
  }

  /** The files of the background that is subtracted, if any. */
  get backgroundFiles(): string[] {
    return this.#recipe.background?.data.files ?? [];
  }

  /** The files that the background's efficiencies came from. */
  get backgroundCalibrationFiles(): string[] {
    return this.#recipe.background?.data.calibrationFiles ?? [];
  }

  /** The slice in row `index` of the summary. */
  slice(index: number): Slice {
    aNumber(index, "index");
    needSlices(this, "choosing a slice");
    const slice = this.slices.find((candidate) => candidate.index === index);
    if (slice) return slice;
    const indices = this.slices.map((other) => other.index);
    const known =
      indices.length > 2 && indices.every((value, i) => value === i)
        ? `0 to ${indices.length - 1}`
        : indices.join(", ");
    throw new InputError(`there is no slice ${index}; the slices are ${known}`);
  }

  points(index: number): Point[] {
    return pointsOf(this.slice(index));
  }

  /** The point of a slice that stands for `hkl`, if that place was measured. */
  pointAt(index: number, hkl: Vec3): Point | undefined {
    aVector(hkl, "hkl");
    return pointAt(this.slice(index), inPlane(this.plane, hkl, "the point"));
  }

  /** Only these slices, which keep their numbers until the scans are merged anew. */
  select(which: readonly number[] | ((slice: Slice) => boolean)): DataSet {
    needSlices(this, "choosing slices");
    if (typeof which !== "function") listOf(aNumber)(which, "slices");
    const slices =
      typeof which === "function" ? this.slices.filter(which) : [...new Set(which)].map((i) => this.slice(i));
    if (slices.length === 0) throw new InputError("no slice is selected");
    const members = this.#recipe.members.flatMap((member) => {
      const isIn = ({ scans }: Slice): boolean =>
        scans.some(({ steps }) => steps[0].counts === member.scan.steps[0].counts);
      const finalEnergies = slices.filter(isIn).map(({ ef }) => ef);
      return finalEnergies.length > 0 ? { ...member, finalEnergies } : [];
    });
    return new DataSet({ ...this.#recipe, members }, this.#frame, slices, this.warnings);
  }

  /** The same scans merged anew, with another lattice, offsets, calibration or tolerances. */
  with(changes: DataSetOptions): DataSet {
    reduceOptions(changes, "changes");
    const { members, options, background } = this.#recipe;
    const tolerances = { ...options.tolerances, ...changes.tolerances };
    return DataSet.#merged({
      ...this.#recipe,
      members: changeMembers(members, changes),
      background: background && { ...background, data: background.data.with(sharedWithBackground(changes)) },
      options: { ...options, ...changes, tolerances },
    });
  }

  /** Both sets' scans merged together, under this set's options. Each scan keeps its offsets and calibration. */
  add(other: DataSet): DataSet {
    aDataSet(other, "other");
    checkOneInstrument(this, other);
    const [own, theirs] = [this.#recipe, other.#recipe];
    if (own.background ?? theirs.background) throw new InputError("add data sets before subtracting a background");
    const [mine, others] = [this, other].map(({ plane }) => plane.toFrame.flat());
    if (mine.some((value, i) => Math.abs(value - others[i]) > 1e-4))
      throw new InputError(
        "the data sets have different lattices or scattering planes; give them the same with .with()",
      );
    const problems = [...own.problems, ...theirs.problems];
    const members = withoutRepeats([...own.members, ...theirs.members], problems);
    checkScanCount(members.length);
    checkOneScale([...own.members, ...theirs.members]);
    const { cell: lattice, u, v } = this.plane;
    return DataSet.#merged({ ...own, members, problems, options: { ...own.options, lattice, u, v } });
  }

  /** Takes a background off, point by point at equal energies and angles. One without efficiencies gets this set's. */
  subtract(subtrahend: DataSet, options: SubtractOptions = {}): DataSet {
    aDataSet(subtrahend, "background");
    subtractOptions(options, "options");
    checkOneInstrument(this, subtrahend);
    const recipe = this.#recipe;
    if (recipe.background ?? subtrahend.#recipe.background)
      throw new InputError("only one background can be subtracted");
    if (subtrahend.#recipe.options.fold !== undefined)
      throw new InputError("a background is folded with the data, so give it unfolded");
    const members = withCalibrationOf(recipe.members, subtrahend.#recipe.members);
    const background = members ? DataSet.#merged({ ...subtrahend.#recipe, members }) : subtrahend;
    const warnings = [
      ...this.warnings,
      ...background.warnings.map((problem) => ({ ...problem, message: `background: ${problem.message}` })),
      ...unlikelySubtraction(options),
      ...differentCalibrations(recipe.members, background.#recipe.members),
      ...ownBackgrounds(recipe.members, background.#recipe.members),
    ];
    // A masked detector must not come back through the background. Masked regions have no points left to pair.
    const masks = recipe.options.masks?.filter((mask) => !isRegion(mask)) ?? [];
    const own = background.#recipe.options.masks ?? [];
    const isMasked = this.slices.length > 0 && masks.length > 0;
    const under = isMasked ? background.with({ masks: [...own, ...masks] }) : background;
    const slices = subtractBackground(this.slices, under.slices, tolerancesOf(recipe.options), options, warnings);
    const net = new DataSet({ ...recipe, background: { data: background, options } }, this.#frame, slices, warnings);
    return recipe.suspects ? net.markSpurions(recipe.suspects) : net;
  }

  /** Finds the points that may be false peaks. Maps outline them, and `mask` leaves them out of cuts. */
  markSpurions(options: SuspectOptions = {}): DataSet {
    suspectOptions(options, "options");
    // This refuses bad options at once, even if there is no slice to try them on.
    finderFor(this.plane, options);
    const slices = this.slices.map((slice) => withSuspects(slice, options));
    const outdated = new Set(unlikelySuspects(this.#recipe.suspects).map(({ message }) => message));
    const warnings = [...this.warnings.filter(({ message }) => !outdated.has(message)), ...unlikelySuspects(options)];
    return new DataSet({ ...this.#recipe, suspects: options }, this.#frame, slices, warnings);
  }

  /** A cut through each slice. One that meets no point in any of them is an InputError. */
  cut(from: Vec3, to: Vec3, options: CutOptions = {}): CutSet {
    aVector(from, "from");
    aVector(to, "to");
    cutOptions(options, "options");
    needSlices(this, "a cut without a range of energies");
    const points =
      options.points === "auto" ? automaticPoints(this.slices, cutLine(this.plane, from, to)) : options.points;
    const line = cutLine(this.plane, from, to, { ...options, points });
    return new CutSet(this.slices.map((slice) => cutSlice(slice, line)));
  }

  /** Rectangular cuts through every slice, in order of energy transfer; by default of 21 points. */
  dispersion(from: Vec3, to: Vec3, options: Omit<CutOptions, "method"> = {}): CutSet {
    cutOptions(options, "options");
    needSlices(this, "a dispersion");
    const points = options.points ?? (options.binWidth === undefined ? DISPERSION_POINTS : undefined);
    const { cuts } = this.cut(from, to, { ...options, points, method: "bins" });
    return new CutSet(cuts.toSorted((a, b) => a.slice.en - b.slice.en));
  }

  /** The summary, and each slice's points and loci, as CSV files made one at a time. */
  csvFiles(): Iterable<TextFile> {
    needSlices(this, "an export");
    return exportFiles(this.slices);
  }

  /** The summary. */
  toString(): string {
    const { header, rows, numeric } =
      this.slices.length > 0 ? summaryTable(this.slices) : scanTable(this.pixelSource.scans);
    const table = alignColumns([header, ...rows], numeric);
    const { fold } = this.#recipe.options;
    return fold === undefined ? table : `${table}\n\n${describeFolding(foldingOf(fold, this.plane))}`;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
