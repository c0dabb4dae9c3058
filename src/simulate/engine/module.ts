/** The interface between the engine and a module. docs/adding-a-module.md walks through it. */
import type { Random } from "../../physics/random.ts";
import type { SourceFile } from "../../text/decode.ts";
import type { Beam } from "./beam.ts";
import type { VolumeMarks } from "./conditions.ts";
import type { Frame } from "./frame.ts";
import type { Gravity } from "./gravity.ts";
import type { Output } from "./outputs.ts";
import type { ForeignFlag, Given, Parameters, Value, Values } from "./parameters.ts";
import type { Rays } from "./rays.ts";
import type { SimulationResult, Throughput } from "./result.ts";
import type { Shape } from "./shapes.ts";
import type { Timing } from "./timing.ts";
import type { ModuleSampling } from "./sampler.ts";
import type { ReplicateSums } from "./replicates.ts";

/** Sends a batch through the rest of the instrument, and leaves it empty. */
export type Emit = (rays: Rays) => void;

export interface ReadOptions {
  /** Says where such a file can be had, if it is missing. */
  readonly hint?: string;
  /**
   * Parses a large file into bytes that are quick to use. `read` returns these, and other threads get them in place of
   * the file, so that it is parsed only once. It must therefore return its own result unchanged.
   */
  readonly pack?: (file: SourceFile) => Uint8Array;
}

/** A file that may be too large to hold. */
export interface LargeFile {
  readonly name: string;
  readonly size: number;
  /** Reads it from the start. */
  blocks(): AsyncIterable<Uint8Array>;
}

/**
 * About CHUNK_SIZE rays from a file, and the share of the whole input, from 0 to 1, that they stand for. Neighbours with
 * one `family` above 0 count as one event.
 */
export interface FileBatch {
  readonly rays: Rays;
  readonly share: number;
}

/** Rays that are read, not made. Only the coordinating thread asks for them. */
export interface BatchSupply {
  batches(): AsyncIterable<FileBatch>;
  /** How many end-of-bunch marks followed this batch. */
  marksAfter?(chunk: number): number;
  /** Whether any of the rays read so far were copies of one source ray. */
  hasFamilies?(): boolean;
}

/** The same under its earlier name, which users' modules may have. */
export type ParcelSupply = Omit<BatchSupply, "batches"> & { parcels: BatchSupply["batches"] };

/** How an ordered stream of bytes becomes a file. These functions run in the coordinating thread. */
export interface StreamFraming {
  /** Asked for at the start, and again at the end, when tallies are whole; its length must not change. `share` is 1 unless the run was stopped. */
  header?(share: number): Uint8Array;
  /** What ends the file of a run that was stopped after this share of its rays. */
  stopMark?(share: number): Uint8Array;
  /** For encodings in which a record depends on those before it. */
  transcode?(bytes: Uint8Array): Uint8Array;
  /** What follows the bytes of a chunk; they are counted from 0. */
  afterChunk?(chunk: number): Uint8Array | undefined;
}

/** Collects the points of sample paths, in the frame in which the module receives its rays. */
export interface Trail {
  /** Ray `i` of the batch passed through this point. The engine itself marks where each module leaves a ray. */
  mark(rays: Rays, i: number, x: number, y: number, z: number): void;
}

/** Is shown the bin of each ray in a batch, which is negative for a ray that was not counted. */
export type BinListener = (bins: Int32Array, weights: Float64Array, families: Int32Array, count: number) => void;

/** The sums of weights behind an output, for a later module whose errors are correlated with theirs. */
export interface BinnedSums {
  /** Σp for each bin, before any normalisation. */
  readonly sums: Float64Array;
  readonly replicates: ReplicateSums;
  listen(listener: BinListener): void;
}

/** `build` is called once in every thread, with the same values, and so must ask for the same things in the same order. */
export interface BuildContext<Name extends string = string> {
  /** Gravity in the frame in which the module receives its rays; 0 when switched off. */
  readonly acceleration: Gravity;
  /** Its part along −z, in cm/ms², which is all of it unless the frame is tilted. */
  readonly gravity: number;
  /** Gravity in the module's exit frame, for a flight that it makes there. */
  accelerationAfter(exit: Frame): Gravity;
  /** Whether the module has a place of its own. */
  readonly placed: boolean;
  /** Whether it is a member of a group. It must then lose the rays that miss it, so that the next member is tried. */
  readonly inGroup: boolean;
  /** Whether a module that finds the rays itself should also take those that have already passed its plane. */
  readonly mayFlyBack?: boolean;
  /** If places have moved the frame since the sample: the sample's exit frame, described in the module's own. */
  readonly viewpoint: Frame | undefined;
  /** Lighter rays are dropped after this module, so it may give them up early. */
  readonly minWeight: number;
  /** This module's stream, which the engine restarts for each chunk. Draw from it only while tracing. */
  readonly random: Random;
  /** For random numbers that the sampling plan may improve, and for monitors that it is to serve. */
  readonly sampling: ModuleSampling;
  /** The run's, for random choices that are not made while tracing. */
  readonly seed: number;
  readonly beam: Beam;
  /** For a module that reads rays: what is known of the run that made them. */
  readonly inherited: Partial<Beam> | undefined;
  /** Whether neighbours may be of one `family`, and so not independent: after a module that splits rays or reads them. */
  readonly afterSplit: boolean;
  /** Whether a module before this one splits rays itself. */
  readonly afterSplitter: boolean;
  /** Nominal path from the source to this module's entry, in cm. */
  readonly pathLength: number;
  /** For a source: the number of trajectories that the user asks for instead of the instrument's own. */
  readonly trajectories: number | undefined;
  /** What the first module supplies; undefined for that module itself. */
  readonly supply: number | BatchSupply | undefined;
  /** That of the first module, if it is a source. */
  readonly meanEmissionTime: Stage["meanEmissionTime"];
  /** Present only when sample paths are being drawn. */
  readonly trail: Trail | undefined;

  /**
   * Zeros to add to while tracing. In `report` they hold the sums over all threads. A tally that a released module
   * gains names the TALLY_VERSION `since` which it exists; older part files leave it at zero.
   */
  tally(length: number, since?: number): Float64Array;
  /** As `tally`, but starting at −∞ and merged by taking the greatest. */
  maxima(length: number, since?: number): Float64Array;
  /**
   * The index into `Rays.variables` of a further number that every ray carries, and that starts at 0. Modules that ask
   * for the same name share it.
   */
  rayVariable(name: string): number;
  /** The same index if any module has asked for that name, and else −1. Call it while tracing, when all are built. */
  findRayVariable(name: string): number;
  /** The `handOver` of the module just before this one. */
  readonly handedOver: object | undefined;
  /** The output that an earlier module writes under this name, if one does. */
  earlier(file: string): ((run: RunState) => Output) | undefined;
  /** The sums behind that output, if each of its bins is in proportion to one. */
  earlierSums(file: string): BinnedSums | undefined;
  /** Times the modules. The function gives the share of all tracing time that was spent before this one. */
  stopwatch(): () => number;
  /** A whole input file. A missing one is reported against `parameter`. */
  read(parameter: Name, file: string, options?: ReadOptions): SourceFile;
  /** As `read`, for a file that need not be there. */
  readIfPresent(file: string): SourceFile | undefined;
  /** The file that `read` would give, if there is one. It does not become an input, and other threads do not see it. */
  peek(file: string): SourceFile | undefined;
  /** An input file for `batches`. */
  open(parameter: Name, file: string): LargeFile;
  /** A function that appends to an output file, in the order of the source's rays. It keeps the bytes it is given. */
  stream(file: string, framing?: StreamFraming): (bytes: Uint8Array) => void;
  /** An error to throw: "module 2 (guide): `parameter` `complaint`", with its flag and line. */
  error(parameter: Name | undefined, complaint: string): Error;
  /** Throws that error unless the condition holds. */
  demand(condition: boolean, parameter: Name | undefined, complaint: string): void;
  /** With a parameter, the message follows its name, and the warning points at its line. */
  warn(message: string, parameter?: Name): void;
}

/** What `report` is told. It is also called before tracing and during a run, so it must not change the tallies. */
export interface RunState {
  /** Turns sums of weights into rates. It is 1 only if the run traced just its nominal number of trajectories. */
  readonly scale: number;
  readonly partial: boolean;
  /** Already scaled. */
  readonly arrived: Throughput;
  readonly left: Throughput;
  /** Since the run started. */
  readonly seconds: number;
}

const NOTHING: Throughput = { trajectories: 0, rate: 0, error: 0 };
export const NOT_STARTED: RunState = { scale: 1, partial: true, arrived: NOTHING, left: NOTHING, seconds: 0 };

export interface Report {
  readonly outputs?: readonly Output[];
  /** Lines for `result.txt`. */
  readonly log?: readonly string[];
  readonly warnings?: readonly string[];
  /** Likely reasons, shown if rays arrived and none left. */
  readonly whyNothingPassed?: string;
  /** Of a source or a chopper, for the time-distance diagram. */
  readonly timing?: Timing;
}

/** A part whose motion repeats, so that what it passes depends on when rays arrive. All times are in ms. */
export interface Cycle {
  /** The time after which it stands as before. */
  readonly period: number;
  /** Present if the module replaces the rays' times by random ones, which it spreads over so long. */
  readonly randomOver?: number;
  /** Whether the module restarts the clock at each of its pulses. */
  readonly restartsClock?: boolean;
  /** Whether the rays' times of flight alone average over its motion. */
  readonly averaged?: boolean;
  /** What the user can do if the source's times are not spread, where that is not to edit its `spreadTimes`. */
  readonly remedy?: string;
  /** The module's `context.warn`. */
  warn(message: string): void;
}

/** What a module may change in the instrument that it stands in, to make a companion run of it. */
export interface InstrumentOutline {
  readonly seed?: number;
  readonly modules: readonly { readonly module: string; readonly parameters: Readonly<Record<string, Value>> }[];
}

interface StageCommon {
  /** The frame that rays leave in, described in the one that they arrive in. By default the same. */
  readonly exit?: Frame;
  /** Says that the module leaves the spins in the frame that they came in, so that the engine must turn them. */
  readonly leavesSpins?: boolean;
  /** Says that it polarises the beam, turns spins or measures them, so that their direction matters. */
  readonly usesSpins?: boolean;
  /** Nominal path through the module in cm; by default the distance to the exit's origin. */
  readonly length?: number;
  readonly shapes?: readonly Shape[];
  /** For a detector, whose exit frame stays at the sample: the distance at which it catches the rays, in cm. */
  readonly standOff?: number;
  /** Makes this a source. With a number, `trace` fills every column from x to sz, and colour, of empty batches. */
  readonly supply?: number | BatchSupply | ParcelSupply;
  /** The time that a ray takes, in units of about 15 ns, if it is unusual. The sampling plan weighs errors against it. */
  readonly cost?: number;
  /** For a source: the mean time in ms at which a wavelength in Å leaves the moderator, or 0 if it is steady. */
  readonly meanEmissionTime?: (wavelength: number) => number;
  /** For a module that turns or swings. */
  readonly cycle?: Cycle;
  /** For a source: called once all modules are built, with their cycles in the order of the beam. */
  synchronise?(cycles: readonly Cycle[]): void;
  /** For a source: is shown each batch as it leaves a module, lost rays included. Modules that only look are left out. */
  watch?(rays: Rays, position: number, module: string): void;
  /** The volumes in which it scatters rays, for later modules' conditions. */
  readonly volumes?: VolumeMarks;
  /** Something for the next module to work with, as an environment has for its sample. */
  readonly handOver?: object;
  /** Called once all modules are built, for a module whose checks depend on those after it. */
  verify?(): void;
  /** What later modules should know. */
  readonly beam?: Partial<Beam>;
  /** Another run whose result `report` needs. It is traced alongside, and `accept` is called before each report. */
  readonly companion?: {
    instrument<Own extends InstrumentOutline>(own: Own, index: number): Own;
    accept(result: SimulationResult): void;
  };
  /** By the name of the output, for later modules' `earlierSums`. */
  readonly binnedSums?: ReadonlyMap<string, BinnedSums>;
  report?(run: RunState): Report;
}

/** What a module does to a batch of rays. */
export type Passage =
  | {
      /** Changes the rays in place, and gives those that end here the weight LOST. */
      trace(rays: Rays): void;
      /** Promises that `trace` only looks, which spares the engine a pass over the batch. */
      readonly passive?: boolean;
    }
  | {
      /**
       * For a module that makes several rays of one. Only what it emits goes on, and it emits everything before it
       * returns. The children of a ray must follow each other directly, or errors come out too small.
       */
      split(rays: Rays, emit: Emit): void;
    };

/** A module, ready to trace. */
export type Stage = StageCommon & Passage;

export interface ModuleDefinition<Name extends string, P extends Parameters> {
  /** That of the VITESS executable, if there is one. */
  readonly name: Name;
  /** One sentence. */
  readonly summary: string;
  /** Paragraphs for the reference: model, conventions, file layouts. */
  readonly description?: string;
  /** Where results differ from those of VITESS, a sentence each. */
  readonly differences?: readonly string[];
  /** Other executable and GUI names, each with the values that it implies. */
  readonly aliases?: Readonly<Record<string, Given<NoInfer<P>>>>;
  /** Values that hold in pipes and `.gui` files unless they say otherwise, where VITESS differs from our default. */
  readonly impliedByFlags?: Given<NoInfer<P>>;
  /** The module's ID and name in `instrument.inf`. */
  readonly vitess?: { readonly id: number; readonly name: string };
  /**
   * What stands at the module's place. For a `plane`, the default, and for the `entrance` of a long module, the engine
   * flies the rays there. A module that is placed by its `centre`, such as a sample, finds them where they are. With
   * `none`, nothing stands there: the module only sets a frame for those that follow.
   */
  readonly anchor?: "plane" | "entrance" | "centre" | "none";
  /** For a module whose anchor depends on the values that the instrument gives it. */
  anchorFor?(given: Readonly<Record<string, unknown>>): "plane" | "centre";
  /** Whether evaluations take scattering angles and flight paths from the origin of its exit frame. */
  readonly isSample?: boolean;
  readonly parameters: P;
  readonly foreignFlags?: readonly ForeignFlag[];
  /** Values that work together, with no input file if possible: what a form starts from, and the reference shows. */
  readonly example?: Given<NoInfer<P>>;
  /** A VITESS parameter file, which supplies the values that the instrument does not give itself. */
  readonly parameterFile?: {
    readonly parameter: keyof NoInfer<P> & string;
    read(file: SourceFile, given: Given<NoInfer<P>>): Given<NoInfer<P>>;
  };
  /** The same settings as VITESS takes them: by flags alone, and perhaps a parameter file with this text. */
  forVitess?(values: Values<NoInfer<P>>): { readonly values: Given<NoInfer<P>>; readonly file?: string };
  /** For a module of your own: `import.meta.url` of the file that exports it, from which other threads load it. */
  readonly url?: string;
  build(values: Values<NoInfer<P>>, context: BuildContext<keyof NoInfer<P> & string>): Stage;
}

/** A declaration whose parameters are not known to the compiler. */
export interface AnyModule extends Omit<
  ModuleDefinition<string, Parameters>,
  "aliases" | "impliedByFlags" | "example" | "parameterFile" | "forVitess" | "build"
> {
  readonly aliases?: Readonly<Record<string, object>>;
  readonly impliedByFlags?: object;
  readonly example?: object;
  readonly parameterFile?: { readonly parameter: string; read(file: SourceFile, given: never): object };
  forVitess?(values: never): { readonly values: object; readonly file?: string };
  build(values: never, context: BuildContext<never>): Stage;
}

/** Declares a module. It does nothing but tie the types of `build`'s values to the parameters. */
export const defineModule = <const Name extends string, const P extends Parameters>(
  definition: ModuleDefinition<Name, P>,
): ModuleDefinition<Name, P> => definition;
