import type { Vec3 } from "../../physics/vector.ts";
import type { Place, Problem } from "../../text/errors.ts";
import type { Beam } from "./beam.ts";
import type { McStasSetup } from "./mcstas-setup.ts";
import type { AnyModule } from "./module.ts";
import type { Value } from "./parameters.ts";

export const MAX_TRAJECTORIES = 1e15;

/** Settings that an instrument makes for all its modules, and that one module may make otherwise. */
export interface Physics {
  /** On by default. */
  readonly gravity?: boolean;
  /** Trajectories lighter than this, in n/s, are dropped. 0 by default. */
  readonly minWeight?: number;
}

/** Where a module receives its rays. docs/coordinates.md gives the conventions. */
export interface Placement {
  /**
   * `origin`, or the name of an earlier module, which may end in `.entry` or `.exit`. By default, the exit of the
   * module before.
   */
  readonly relativeTo?: string;
  /** In cm, along the axes of that frame. */
  readonly at?: Vec3;
  /** In degrees: a turn from x towards y, then a tilt from x towards z, then a roll from y towards z. */
  readonly rotation?: Vec3;
}

/** Where and how a module was written, for messages and editors. */
export interface WrittenAt extends Place {
  /** The line of each parameter. */
  readonly lines?: Readonly<Record<string, number>>;
  readonly asFlags?: boolean;
  /** The indices that lead to its entry in the document. */
  readonly entry?: readonly number[];
  /** The instrument's own file, if `file` is one that this includes. */
  readonly includedBy?: string;
  /** For each parameter that is still text, why its expression could not be worked out. */
  readonly causes?: Readonly<Record<string, string>>;
}

/** One module in an instrument. */
export interface ModuleUse extends Physics {
  /** The name of its declaration. */
  readonly module: string;
  /** The user's name for it. */
  readonly name?: string;
  readonly parameters: Readonly<Record<string, Value>>;
  /** Without one, it starts where the module before ends. */
  readonly place?: Placement;
  /** A condition such as `wavelength > 4 Å`. Rays that do not meet it fly past the module. */
  readonly when?: string;
  /** Neighbours with the same group stand side by side: each ray goes to the first that takes it, or is lost. */
  readonly group?: string;
  readonly disabled?: boolean;
  /** Its number, which keys its random numbers; by default its place in the list, from 1. */
  readonly position?: number;
  /** The declaration, if it is not built in. */
  readonly definition?: AnyModule;
  readonly written?: WrittenAt;
  /** Present if it stands for a component of a McStas instrument, and so treats rays as McStas does. */
  readonly mcstas?: McStasSetup;
}

/** The general options of a VITESS pipe that concern files and not physics. */
export interface GeneralOptions {
  readonly parameterDirectory?: string;
  readonly inputDirectory?: string;
  readonly outputDirectory?: string;
  /** The `instrument.inf` of an earlier part. */
  readonly instrumentFile?: string;
  readonly geometryFile?: string;
  readonly pathsFile?: string;
  readonly progressFile?: string;
  readonly logFile?: string;
  /** Rays for each dot in the log, if there are to be dots. */
  readonly dotEvery?: number;
  readonly magnification?: number;
  readonly dryRun?: boolean;
  readonly timing?: boolean;
}

/** One parameter of a scan, as it is typed. */
export interface Variation {
  /** `Ei`, `guide.m`, `source.moderators.1.temperature` or `seed`; several between commas take the same value. */
  readonly parameter: string;
  /** Values, and ranges written `FROM:TO:STEP`. */
  readonly values: readonly (string | number | boolean)[];
  readonly written?: Place;
}

/** What `beamtime series` does with an instrument. A single run ignores it. */
export interface ParameterScan {
  readonly vary: readonly Variation[];
  /** Steps all parameters side by side, instead of taking every combination. */
  readonly together?: boolean;
  /** The monitor whose highest total is sought. */
  readonly best?: string;
  /** Further columns of the table. */
  readonly columns?: readonly NamedMeasure[];
}

/** An expression over parameters and monitors, such as `total(exit) / width(exit)`, and what it is called. */
export interface NamedMeasure {
  readonly name: string;
  readonly expression: string;
  readonly written?: Place;
}

/** A value that an optimisation may change. Plain numbers are in the value's own unit. */
export interface FreeParameter {
  /** `Ei` or `guide.m`; several between commas take the same value. */
  readonly path: string;
  /** By default the limits that the parameter declares. */
  readonly min?: string | number;
  readonly max?: string | number;
  /** By default the instrument's own value. */
  readonly start?: string | number;
  readonly written?: Place;
}

/** What `beamtime optimise` does with an instrument, as it is typed. Other commands ignore it. */
export interface OptimiseSection {
  /** The figure of merit is one of these two. */
  readonly maximise?: string;
  readonly minimise?: string;
  readonly free: readonly FreeParameter[];
  /** Conditions on parameters or monitors, such as `width(exit) < 1 cm`. */
  readonly constraints?: readonly { readonly condition: string; readonly written?: Place }[];
  /** The search ends when a generation's merits differ by less than this share. */
  readonly precision?: string | number;
  readonly maxRuns?: string | number;
  /** The number of candidates that a generation draws. */
  readonly population?: string | number;
  readonly written?: Pick<WrittenAt, "file" | "line" | "lines">;
}

/** An instrument as plain data, whatever file it came from. */
export interface Instrument extends Physics {
  readonly title?: string;
  readonly description?: string;
  /** 1 by default. */
  readonly seed?: number;
  /**
   * In VITESS, gravity acts along −z of each module's frame, and spins turn with the frames of crystals and samples. By
   * default both keep their direction in space.
   */
  readonly conventions?: "physical" | "vitess";
  /** By default a pilot run plans the sampling, and random numbers are quasi-random; `plain` turns both off. */
  readonly sampling?: "planned" | "plain";
  /** A monitor's file or name. The sampling plan then serves it alone, at the cost of the others. */
  readonly favour?: string;
  readonly modules: readonly ModuleUse[];
  /** What is known of the run that made the rays which this one reads. */
  readonly inherited?: Partial<Beam>;
  readonly general?: GeneralOptions;
  readonly scan?: ParameterScan;
  readonly optimise?: OptimiseSection;
  /** What its reader had to say. */
  readonly warnings?: readonly Problem[];
  /** What its reader found wrong. It is reported together with whatever else is. */
  readonly errors?: readonly Problem[];
}

/** The file that the instrument was read from, if it was. */
export function fileOf({ modules }: Pick<Instrument, "modules">): string | undefined {
  const { includedBy, file } = modules.find(({ written }) => written?.file)?.written ?? {};
  return includedBy ?? file;
}
