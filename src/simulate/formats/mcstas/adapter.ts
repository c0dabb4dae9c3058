/** Makes a module of ours, with any that follow it, behave as the McStas component that it stands for. */
import { IDENTITY } from "../../../physics/vector.ts";
import { flyToPlane } from "../../engine/flight.ts";
import {
  alongBeam,
  carryInto,
  compose,
  inverse,
  pointOutside,
  SAME_FRAME,
  turnedAxes,
  type Frame,
} from "../../engine/frame.ts";
import { removeLost } from "../../engine/gate.ts";
import { downward, gravityIn } from "../../engine/gravity.ts";
import type { ModuleUse } from "../../engine/instrument.ts";
import type { McStasSetup, Part, RayCode } from "../../engine/mcstas-setup.ts";
import type { AnyModule, BuildContext, Emit, Passage, Report, RunState, Stage } from "../../engine/module.ts";
import { precededBy, runPassage, turningSpins } from "../../engine/passage.ts";
import { frameBetween } from "../../engine/placement.ts";
import type { Rays } from "../../engine/rays.ts";
import { resolveValues } from "../../engine/resolve-values.ts";
import { standsAcrossBeam } from "../../engine/station.ts";
import { componentPassage, needsMisses, sortsRays } from "./passage.ts";
import { compileRayCode, type RunForRay } from "./ray-code.ts";

/** A module that is built. Its frames are described in the component's. */
interface BuiltPart {
  readonly definition: AnyModule;
  readonly stage: Stage;
  readonly entry: Frame;
  readonly exit: Frame;
  readonly context: BuildContext;
}

const frameOf = ({ at = [0, 0, 0], rotation }: NonNullable<Part["place"]>): Frame => ({
  origin: at,
  axes: rotation ? turnedAxes(...rotation) : IDENTITY,
});

const isSameFrame = ({ origin, axes }: Frame): boolean => axes === IDENTITY && origin.every((part) => part === 0);

/** The instrument's values are in McStas's units, so hints such as "is it in metres?" would mislead. */
const withoutHints = (definition: AnyModule): AnyModule => ({
  ...definition,
  parameters: withoutRanges(definition.parameters),
});

const withoutRanges = <P extends AnyModule["parameters"]>(parameters: P): P =>
  Object.fromEntries(
    Object.entries(parameters).map(([name, own]) => [
      name,
      { ...own, plausible: undefined, ...(own.kind === "table" && { columns: withoutRanges(own.columns) }) },
    ]),
  ) as P;

function contextOfPart(setup: McStasSetup, entry: Frame, outer: BuildContext): BuildContext {
  const { files = {}, monitors } = setup;
  const inComponent = outer.acceleration === 0 ? (setup.ownAcceleration ?? 0) : outer.acceleration;
  const acceleration = isSameFrame(entry) ? inComponent : gravityIn(entry, inComponent);
  const sorts = sortsRays(setup, monitors !== undefined);
  return {
    ...outer,
    acceleration,
    gravity: downward(acceleration),
    pathLength: outer.pathLength + entry.origin[0],
    accelerationAfter: (exit) => gravityIn(exit, acceleration),
    inGroup: needsMisses(setup, monitors !== undefined),
    mayFlyBack: setup.reach === "either way",
    // A ray that lost at roulette inside the component would be taken for one that had missed it.
    sampling: sorts ? { ...outer.sampling, copier: (split) => split } : outer.sampling,
    read: (parameter, name, options) =>
      Object.hasOwn(files, name) ? { name, content: files[name] } : outer.read(parameter, name, options),
  };
}

/** One passage after the other. */
function joined(first: Passage, second: Passage): Passage {
  if ("trace" in first) {
    const before = (rays: Rays): void => {
      first.trace(rays);
      removeLost(rays);
    };
    return { ...precededBy(before, second), passive: false };
  }
  const handOn =
    (emit: Emit): Emit =>
    (children) => {
      removeLost(children);
      runPassage(second, children, emit);
      children.count = 0;
    };
  return { split: (rays, emit) => first.split(rays, handOn(emit)) };
}

/** Takes rays in the component's frame through all of its modules, and brings them back into that frame. */
function throughParts(parts: readonly BuiltPart[]): Passage {
  const steps: Passage[] = [];
  let frame = SAME_FRAME;
  for (const [k, { definition, stage, entry, exit, context }] of parts.entries()) {
    const move = frameBetween(frame, entry);
    if (!isSameFrame(move)) steps.push({ trace: (rays) => carryInto(rays, move) });
    if (standsAcrossBeam(definition) && !stage.supply && (k > 0 || !isSameFrame(move)))
      steps.push({ trace: (rays) => flyToPlane(rays, 0, context.acceleration) });
    steps.push(stage.leavesSpins ? turningSpins(stage, stage.exit ?? SAME_FRAME) : stage);
    frame = exit;
  }
  const back = frameBetween(SAME_FRAME, inverse(frame));
  if (!isSameFrame(back)) steps.push({ trace: (rays) => carryInto(rays, back) });
  return steps.reduce(joined);
}

function reportOf(parts: readonly BuiltPart[], { monitors = [], log = [] }: McStasSetup, run: RunState): Report {
  const reports = parts.map(({ stage }) => stage.report?.(run) ?? {});
  let next = 0;
  return {
    ...Object.assign({}, ...reports),
    outputs: reports
      .flatMap(({ outputs = [] }) => outputs)
      .map((output) => (output.kind === "text" ? output : { ...output, mcstas: monitors[next++] })),
    log: [...log, ...reports.flatMap((own) => own.log ?? [])],
    warnings: reports.flatMap(({ warnings = [] }) => warnings),
  };
}

/** Before a source makes its rays, their variables get their first values, and the arms before it run their EXTEND. */
function startOfRays(
  { initial = {} }: McStasSetup,
  prelude: readonly RunForRay[],
  context: BuildContext,
): (rays: Rays) => void {
  const columns = Object.entries(initial).map(([name, value]) => [context.rayVariable(name), value]);
  return (rays) => {
    for (const [column, value] of columns) rays.variables[column].fill(value);
    for (const extend of prelude) for (let i = 0; i < rays.count; i++) extend(rays, i, 0);
  };
}

function stageOf(setup: McStasSetup, parts: readonly BuiltPart[], context: BuildContext): Stage {
  const { program, prelude = [] } = setup;
  const compiled = (code: RayCode | undefined): RunForRay | undefined =>
    program && code && compileRayCode(program, code, context);
  const [first] = parts;
  const { supply, synchronise, meanEmissionTime, companion } = first.stage;
  context.demand(
    !supply || (!setup.when && !setup.group),
    undefined,
    "makes the rays, so it can have no GROUP, and no WHEN that depends on them",
  );
  const workings = {
    modules: throughParts(parts),
    flies: standsAcrossBeam(first.definition) && !supply && isSameFrame(first.entry) && setup.reach !== "not at all",
    when: compiled(setup.when),
    extend: compiled(setup.extend),
  };
  const comparesDirections = setup.extend !== undefined && setup.scatters === "if deflected";
  const sorts = comparesDirections || sortsRays(setup, setup.monitors !== undefined);
  const passage = componentPassage(setup, workings, sorts, context);
  const stages = parts.map(({ stage }) => stage);
  return {
    ...(supply
      ? precededBy(
          startOfRays(
            setup,
            prelude.flatMap((code) => compiled(code) ?? []),
            context,
          ),
          passage,
        )
      : passage),
    supply,
    synchronise,
    meanEmissionTime,
    companion,
    usesSpins: stages.some((stage) => stage.usesSpins),
    cost: stages.find((stage) => stage.cost)?.cost,
    cycle: stages.find((stage) => stage.cycle)?.cycle,
    beam: Object.assign({}, ...stages.map((stage) => stage.beam)),
    binnedSums: new Map(stages.flatMap((stage) => [...(stage.binnedSums ?? [])])),
    shapes: parts.flatMap(({ stage: { shapes = [] }, entry }) =>
      shapes.map((shape) => ({
        ...shape,
        rings: shape.rings.map((ring) => ring.map((point) => pointOutside(entry, point))),
      })),
    ),
    report: (run) => reportOf(parts, setup, run),
  };
}

/** A `.instr` file cannot set `spreadTimes`, so its source's warning about start times names what its owner can do. */
function withRemedy(stage: Stage, { name }: ModuleUse): Stage {
  const remedy =
    "McStas does the same. Unless an EXTEND block spreads t already, give the first DiskChopper isfirst=1, " +
    `or run with --set ${name}.spreadTimes=true`;
  const { synchronise } = stage;
  if (!synchronise) return stage;
  return { ...stage, synchronise: (cycles) => synchronise(cycles.map((cycle) => ({ ...cycle, remedy }))) };
}

/**
 * The declaration of a module that has a McStas setup. The engine only carries rays into the component's frame, and
 * finds them there again. `find` gives the declarations of the further modules.
 */
export function asComponent(
  own: AnyModule,
  use: ModuleUse,
  setup: McStasSetup,
  find: (use: ModuleUse) => AnyModule | string,
): AnyModule {
  const build = (values: never, outer: BuildContext): Stage => {
    const parts: BuiltPart[] = [];
    const add = (definition: AnyModule, place: Part["place"], valuesIn: (context: BuildContext) => object): void => {
      const entry = place ? frameOf(place) : (parts.at(-1)?.exit ?? SAME_FRAME);
      const context = contextOfPart(setup, entry, outer);
      const stage = definition.build(valuesIn(context) as never, context);
      const exit = setup.straightenedLength === undefined ? stage.exit : alongBeam(setup.straightenedLength);
      parts.push({ definition, stage, entry, exit: exit ? compose(entry, exit) : entry, context });
    };
    add(own, setup.place, () => values);
    for (const part of setup.further) {
      const partUse = { ...part, name: use.name, written: use.written };
      const definition = find(partUse);
      if (typeof definition === "string") throw outer.error(undefined, definition);
      add(definition, part.place, (context) => resolveValues(partUse, setup.index, withoutHints(definition), context));
    }
    return withRemedy(stageOf(setup, parts, outer), use);
  };
  return { ...withoutHints(own), anchor: "none", isSample: false, build };
}
