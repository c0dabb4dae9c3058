/** The plain data that a module carries if it stands for a component of a McStas instrument. */
import type { Snapshot } from "../formats/mcstas/c/machine.ts";
import type { Expression, Statement } from "../formats/mcstas/c/syntax.ts";
import type { Gravity } from "./gravity.ts";
import type { Value } from "./parameters.ts";
import type { McStasLabels } from "./outputs.ts";
import type { Vec3 } from "../../physics/vector.ts";

/** How McStas treats the rays around a component. */
export interface Behaviour {
  /**
   * How rays get to a module that stands across the beam. With `forwards`, the default, those that are past its plane
   * or head away are absorbed. With `if ahead` they go on untouched, and with `either way` they fly back to it. A module
   * that is placed by its centre, such as a sample, always finds the rays where they are, and with `not at all` any
   * other does too. With `if ahead`, rays that such a module would have to take back in time go on untouched.
   */
  readonly reach?: "forwards" | "if ahead" | "either way" | "not at all";
  /**
   * What becomes of a ray that the modules lose: it is `absorbed`, by default, or it `passes` on unscattered, as beside
   * a monitor, a crystal or a sample. The modules are then told that they are `inGroup`, and must lose only the rays
   * that miss them; a ray that they absorb gets the weight 0.
   */
  readonly missed?: "absorbed" | "passes";
  /**
   * What SCATTERED is for a ray that comes out of the modules: 1 `always`, by default; 1 `if deflected`; `never`; or
   * `counted` by the modules, which add to the ray variable SCATTERINGS.
   */
  readonly scatters?: "always" | "if deflected" | "never" | "counted";
  /** Whether a ray that comes out unscattered is left where it came from, with its new weight. */
  readonly movesOnlyScattered?: boolean;
  /**
   * For a curved guide that hands its rays on as if it were straight: they keep the coordinates of its exit, which
   * counts as lying so many cm along the component's axis.
   */
  readonly straightenedLength?: number;
  /** The downward acceleration in cm/ms² inside a guide that has gravity even when the instrument has none. */
  readonly ownGravity?: number;
  /** McStas's `restore_neutron`: rays go on as they came. */
  readonly restores?: boolean;
  /** Input files that the mapping has made, such as a converted table, by the names that its modules ask for. */
  readonly files?: Readonly<Record<string, string>>;
  /** For a monitor: how McStas's file describes each of the modules' spectra and maps, in their order. */
  readonly monitors?: readonly McStasLabels[];
  /** Variables of the component's own that EXTEND may read, each with the ray variable that holds it, or `wavelength`. */
  readonly exposes?: Readonly<Record<string, string>>;
}

/** The ray variable in which modules count scatterings. It is 0 when a ray comes to a component. */
export const SCATTERINGS = "scatterings";

/** An instrument's global variables and functions, as INITIALIZE has left them. */
export interface Program {
  /** Each parameter's name, with its type. */
  readonly parameters: readonly (readonly [string, "double" | "int" | "string"])[];
  readonly declarations: readonly Statement[];
  readonly memory: Snapshot;
  /** The global variables that rays change, and of which each ray therefore has its own. */
  readonly carried: readonly string[];
}

/** One WHEN or EXTEND. */
export interface RayCode {
  readonly body: Expression | readonly Statement[];
  /** The component's parameters, which hide global variables of the same name, and other constants that it uses. */
  readonly constants: Readonly<Record<string, number | string>>;
  readonly exposes?: Behaviour["exposes"];
}

/** One of the modules that stand for a component. */
export interface Part {
  readonly module: string;
  readonly parameters: Readonly<Record<string, Value>>;
  readonly place?: { readonly at?: Vec3; readonly rotation?: Vec3 };
}

export interface McStasSetup extends Behaviour {
  /** McStas's name for the kind of component. */
  readonly component: string;
  /** Into `Instrument.modules`. */
  readonly index: number;
  /** Where the module itself stands in the component's frame, and the modules that follow it. */
  readonly place?: Part["place"];
  readonly further: readonly Part[];
  /** `ownGravity` in the component's frame. */
  readonly ownAcceleration?: Gravity;
  readonly when?: RayCode;
  readonly extend?: RayCode;
  /** A component `between` the members of a group is none itself, but rays that the group has taken skip it too. */
  readonly group?: { readonly name: string; readonly role: "member" | "last" | "between" };
  /** Whether the component, or an arm just before it, has SPLIT. It is a hint to the sampling plan. */
  readonly split?: boolean;
  readonly program?: Program;
  /** For the source: the first values of the rays' variables, and the EXTEND blocks of the arms before it. */
  readonly initial?: Readonly<Record<string, number>>;
  readonly prelude?: readonly RayCode[];
  /** What the instrument's C printed. */
  readonly log?: readonly string[];
}
