import { THERMAL_WAVELENGTH } from "../../../physics/constants.ts";
import { exponential, fixed } from "../../../text/format.ts";
import { defineModule } from "../../engine/module.ts";
import { choice, real } from "../../engine/parameters.ts";
import { demandRange, needed, POSITION } from "../common.ts";
import { Meter, metering } from "../monitors/meter.ts";
import { QUANTITIES, quantity } from "../monitors/quantities.ts";
import { ofWavelengths, Selection, within, type Condition } from "../monitors/selection.ts";

const EDGE = { unit: "cm", optional: true } as const;

export const captureFlux = defineModule({
  name: "capture_flux",
  summary: "The flux that a gold foil would measure, Σp·λ/λ_ref per area, in the log.",
  differences: ["One limit of wavelength works without the other."],
  vitess: { id: 510, name: "CaptureFlux" },
  parameters: {
    wavelength: real({
      flag: "R",
      gui: "refwave",
      unit: "Å",
      min: 0,
      default: THERMAL_WAVELENGTH,
      help: "λ_ref; 0 for the plain flux",
    }),
    shape: choice({
      flag: "t",
      gui: "circ",
      options: { unlimited: 0, circular: 1, rectangular: 2 },
      default: "unlimited",
      help: "of the foil; an unlimited one counts as 1 cm²",
    }),
    radius: real({ flag: "r", gui: "radi", ...EDGE, min: 0 }),
    centreY: real({ flag: "y", gui: "centy", ...POSITION }),
    centreZ: real({ flag: "z", gui: "centz", ...POSITION }),
    minY: real({ flag: "w", gui: "min_y", ...EDGE }),
    maxY: real({ flag: "W", gui: "max_y", ...EDGE }),
    minZ: real({ flag: "h", gui: "min_z", ...EDGE }),
    maxZ: real({ flag: "H", gui: "max_z", ...EDGE }),
    minWavelength: real({ flag: "l", gui: "min_lambda", unit: "Å", min: 0, default: 0 }),
    maxWavelength: real({ flag: "L", gui: "max_lambda", unit: "Å", min: 0, default: 0, help: "0 for any" }),
  },
  example: { shape: "circular", radius: 0.5 },
  build(values, context) {
    const { wavelength: reference, shape, centreY, centreZ } = values;
    let area = 1;
    let foil: Condition[] = [];
    if (shape === "circular") {
      const [radius] = needed(values, ["radius"], "a circular foil", context);
      context.demand(radius > 0, "radius", "must be above 0");
      const fromCentre = quantity("Distance from the centre", "cm", "r", ({ y, z, count }, out) => {
        for (let i = 0; i < count; i++) out[i] = Math.sqrt((y[i] - centreY) ** 2 + (z[i] - centreZ) ** 2);
        return out;
      });
      [area, foil] = [Math.PI * radius ** 2, within(fromCentre, 0, radius)];
    } else if (shape === "rectangular") {
      const [minY, maxY, minZ, maxZ] = needed(values, ["minY", "maxY", "minZ", "maxZ"], "a rectangular foil", context);
      demandRange(context, "maxY", minY, maxY);
      demandRange(context, "maxZ", minZ, maxZ);
      area = (maxY - minY) * (maxZ - minZ);
      foil = [...within(QUANTITIES.pos_y, minY, maxY), ...within(QUANTITIES.pos_z, minZ, maxZ)];
    }
    const selection = new Selection([...foil, ...ofWavelengths(values)]);
    const factor = reference > 0 ? QUANTITIES.lambda.of : undefined;
    const meter = new Meter({ file: "the foil", axes: [], selection, factor }, context);
    return metering([meter], false, (run) => {
      const {
        values: [sum],
        errors: [error],
      } = meter.contents(run);
      const per = (divisor: number): string =>
        `${exponential(sum / divisor, 4, 12)} +/- ${exponential(error / divisor, 4)}`;
      return {
        log: [
          `Foil area           : ${fixed(area, 4, 12)} cm^2`,
          `Captured intensity  : ${per(reference || 1)} n/s`,
          `Capture flux        : ${per((reference || 1) * area)} n/(cm^2 s)`,
        ],
      };
    });
  },
});
