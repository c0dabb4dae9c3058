import { IDENTITY, scale, subtract } from "../../../physics/vector.ts";
import { enterFrame, type Frame } from "../../engine/frame.ts";
import { defineModule } from "../../engine/module.ts";
import { flyNear } from "../samples/body.ts";
import { Enclosure } from "../samples/enclosure.ts";
import { Ledger } from "./ledger.ts";
import { nest } from "./nesting.ts";
import { assemblyParameters, focusOf, volumesOf } from "./parameters.ts";
import { withUnscattered } from "./unscattered.ts";
import { reachOf, shapesOf } from "./volume.ts";
import { Walk } from "./walk.ts";

const SAMPLE = "sample";

export const environment = defineModule({
  name: "environment",
  summary: "Can, cryostat or furnace around the sample that follows it.",
  description:
    "Its volumes are those of `sample_volumes`. The next module must be one of the samples with a single body, such as " +
    "`sample_powder`, whose position counts from this centre. Rays pass the volumes on their way in and out, and " +
    "scatter there any number of times. The sample still scatters once, and conditions know it as `sample`. Rays " +
    "that scatter both in the sample and around it are complete only if neither module focuses, and even then the " +
    "sample only weakens those that come back to it; `sample_volumes` has no such limit.",
  anchor: "centre",
  parameters: assemblyParameters,
  example: { x: 10, volumes: [{ name: "can", material: "Al", shape: "cylinder", radius: 1, height: 6, wall: 0.05 }] },
  build(values, context) {
    const own = volumesOf(values, context);
    const names = own.map(({ name }) => name);
    context.demand(!names.includes(SAMPLE), "volumes", `must leave the name "${SAMPLE}" to the sample`);
    const exit: Frame = { origin: [values.x, values.y, values.z], axes: IDENTITY };
    const ledger = new Ledger([...names, SAMPLE], context);
    let isUsed = false;

    // The sample's module does the tracing, in a frame about its own centre.
    const enclosure = new Enclosure(({ body, centre, attenuation }, ofSample) => {
      isUsed = true;
      const around = own.map((volume) => ({ ...volume, centre: subtract(volume.centre, centre) }));
      const sample = { name: SAMPLE, centre: [0, 0, 0] as const, body, medium: { attenuation } };
      const volumes = nest([...around, sample], (complaint) => context.error("volumes", complaint));
      const stop = volumes.findIndex(({ number }) => number === own.length);
      const holdsMatter = volumes.some(({ host }) => host === stop);
      context.demand(!holdsMatter, "volumes", "has one inside the sample, which only sample_volumes allows");
      const focus = focusOf(values, volumes, context, scale(centre, -1));
      const plan = { volumes, ledger, focus, maxOrder: values.maxOrder, transmit: true, origin: centre };
      const [inwards, outwards] = [new Walk({ ...plan, stop }, ofSample), new Walk(plan, ofSample)].map((walk) =>
        withUnscattered(walk, (rays, emit) => walk.split(rays, emit), ofSample),
      );
      const reach = reachOf(volumes);
      return {
        visited: ledger.marks.variable,
        sampleBit: 1 << own.length,
        enter(rays, emit) {
          flyNear(rays, reach, ofSample.acceleration);
          inwards(rays, emit);
        },
        leave: outwards,
      };
    });
    return {
      exit,
      shapes: shapesOf(own, exit.origin),
      volumes: ledger.marks,
      handOver: enclosure,
      trace: (rays) => enterFrame(rays, exit),
      verify() {
        if (!isUsed)
          context.warn(
            "has no effect, as no sample with a body follows it directly; use sample_volumes for an empty one",
          );
      },
      report: (run) => (isUsed ? ledger.report(run, own.length) : {}),
    };
  },
});
