/** Makes a module's stage of a walk. */
import { IDENTITY, type Vec3 } from "../../../physics/vector.ts";
import { compose, enterFrame, inverse, type Frame } from "../../engine/frame.ts";
import type { BuildContext, Stage } from "../../engine/module.ts";
import { repeating } from "../../engine/splitting.ts";
import { flyNear } from "../samples/body.ts";
import { Ledger } from "./ledger.ts";
import { nest } from "./nesting.ts";
import { withUnscattered } from "./unscattered.ts";
import { reachOf, shapesOf, type Volume } from "./volume.ts";
import { Walk, type WalkPlan } from "./walk.ts";

/** For each ray that leaves, in the units of `Stage.cost`. */
const COST_OF_WALK = 20;

export interface Assembly extends Pick<WalkPlan, "focus" | "maxOrder" | "keepRescattered" | "transmit" | "colour"> {
  readonly centre: Vec3;
  readonly volumes: readonly Volume[];
  /** A further volume, at whose surface rays are handed to the next module. */
  readonly stop?: Volume;
  /** Whether the rays that miss every volume go on. */
  readonly keepMisses: boolean;
  readonly repeats?: number;
  /** By default the axes stay, and the origin moves to the centre. */
  readonly exit?: Frame;
  /** The parameter to blame for volumes that cut each other. */
  readonly parameter?: string;
}

export function transportStage(assembly: Assembly, context: BuildContext<never>): Stage {
  const { centre, stop, repeats = 1 } = assembly;
  const all = stop ? [...assembly.volumes, stop] : assembly.volumes;
  const volumes = nest(all, (complaint) => context.error(assembly.parameter as never, complaint));
  const names = assembly.volumes.map(({ name }) => name);
  const ledger = new Ledger(names, context);
  const stopAt = volumes.findIndex(({ number }) => number === names.length);
  const walk = new Walk({ ...assembly, volumes, ledger, origin: centre, stop: stopAt }, context);
  const centred: Frame = { origin: centre, axes: IDENTITY };
  const onward = assembly.exit && compose(inverse(centred), assembly.exit);
  const reach = reachOf(volumes);
  const repeat = repeating(repeats, ({ weight, count }) => {
    for (let i = 0; i < count; i++) weight[i] /= repeats;
  });
  const walkCopies = context.sampling.copier((rays, emit) => repeat(rays, (copies) => walk.split(copies, emit)));
  const scatter = assembly.transmit || assembly.keepMisses ? withUnscattered(walk, walkCopies, context) : walkCopies;
  const changesWavelengths = volumes.some(({ medium }) => medium.material?.data.inelastic);
  return {
    exit: assembly.exit ?? centred,
    leavesSpins: true,
    cost: COST_OF_WALK,
    shapes: shapesOf(assembly.volumes, centre),
    volumes: ledger.marks,
    beam: changesWavelengths && assembly.maxOrder !== 0 ? { wavelengths: undefined } : {},
    split(rays, emit) {
      enterFrame(rays, centred);
      flyNear(rays, reach, context.acceleration);
      if (!assembly.keepMisses || context.inGroup) walk.keepHits(rays);
      scatter(rays, (leaving) => {
        if (onward) enterFrame(leaving, onward);
        emit(leaving);
      });
    },
    report: (run) => ledger.report(run),
  };
}
