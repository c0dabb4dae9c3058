/** Mosaic monochromators and analysers. McStas's are infinitely thin, and unrotated they lie along the beam. */
import { use } from "../../../catalogue.ts";
import type { Given } from "../../../engine/parameters.ts";
import type { monochromatorParameters } from "../../../modules/crystals/monochromator-parameters.ts";
import { CM } from "../axes.ts";
import { defineComponent, type ComponentContext, type ComponentValues, type Mapping } from "../component.ts";

type Crystal = Given<typeof monochromatorParameters>;

/** In cm; it stands for no thickness at all. */
const THIN = 1e-6;
const ARC_MINUTES_PER_DEGREE = 60;

const PLANES = { mosaich: 30, mosaicv: 30, r0: 0.7, Q: 1.8734, DM: 0 };
// prettier-ignore
const SLABS = {
  reflect: "", zwidth: 0.01, yheight: 0.01, gap: 0.0005, NH: 11, NV: 11, RV: 0, RH: 0, mosaic: 0, width: 0, height: 0,
};

/** Our crystal, with the reflecting planes that all three components describe alike. */
function crystal(
  { mosaich, mosaicv, r0, Q, DM }: ComponentValues<typeof PLANES>,
  shape: Crystal,
  context: ComponentContext,
): Mapping {
  if (r0 === 0) return { modules: [], scatters: "never" };
  context.demand(DM !== 0 || Q !== 0, "it needs Q or DM");
  if (r0 > 1) context.warn(`r0=${r0} would reflect more than arrives, so 1 is used`);
  const module = use("monochromator", {
    // The normal points to the right, so that positive radii are concave towards McStas's +x.
    turn: -90,
    thickness: THIN,
    dSpacing: Math.abs(DM || (2 * Math.PI) / Q),
    mosaic: mosaich / ARC_MINUTES_PER_DEGREE,
    verticalMosaic: mosaicv / ARC_MINUTES_PER_DEGREE,
    reflectivity: Math.min(r0, 1),
    order: -1,
    transmit: true,
    ...shape,
  });
  return { modules: [module], reach: "if ahead", missed: "passes", scatters: "if deflected" };
}

/** A wall of slabs, each turned as the two radii ask. `width` and `height` are those of the whole wall. */
function slabs(values: ComponentValues<typeof SLABS>): Crystal {
  const { reflect, zwidth, yheight, gap, NH, NV, RV, RH, mosaic, width, height } = values;
  const slabSize = (whole: number, count: number, own: number): number =>
    (whole ? (whole + gap) / count - gap : own) * CM;
  return {
    width: slabSize(width, NH, zwidth),
    height: slabSize(height, NV, yheight),
    ...(NH !== 1 && { columns: NH, columnGap: gap * CM, horizontalRadius: RH * CM }),
    ...(NV !== 1 && { rows: NV, rowGap: gap * CM, radius: RV * CM }),
    ...(NH * NV !== 1 && { facing: "arc" }),
    ...(mosaic !== 0 && { mosaic: mosaic / ARC_MINUTES_PER_DEGREE, verticalMosaic: mosaic / ARC_MINUTES_PER_DEGREE }),
    ...(reflect !== "" && { reflectivityFile: reflect }),
  };
}

const SHADOWS =
  "A ray meets the turned slabs where they really stand, so they can shade each other; McStas picks the slab by where " +
  "the ray crosses the wall's plane. A slab turned by δ catches δ·cot θ more or less of the beam.";
const COLUMNS =
  "Cutting the rows into columns, with no gap and no RH, changes nothing. In McStas tilted rows then reflect less: " +
  "at θ = 14° and RV = 0.8 m, a wall of 18 × 20 cm in 15 rows loses 6 % with 15 columns, and 20 % with 45.";

const flat = defineComponent({
  name: "Monochromator_flat",
  parameters: { zmin: -0.05, zmax: 0.05, ymin: -0.05, ymax: 0.05, zwidth: 0, yheight: 0, ...PLANES },
  map({ zmin, zmax, ymin, ymax, zwidth, yheight, ...planes }, context) {
    const shape = {
      x: zwidth > 0 ? 0 : ((zmin + zmax) / 2) * CM,
      z: yheight > 0 ? 0 : ((ymin + ymax) / 2) * CM,
      width: (zwidth > 0 ? zwidth : zmax - zmin) * CM,
      height: (yheight > 0 ? yheight : ymax - ymin) * CM,
    };
    return { ...crystal(planes, shape, context), movesOnlyScattered: true };
  },
});

const curved = defineComponent({
  name: "Monochromator_curved",
  parameters: { ...SLABS, ...PLANES, transmit: "", t0: 1, order: 0 },
  integers: ["NH", "NV"],
  ignored: { verbose: 0 },
  differences: [
    SHADOWS,
    COLUMNS,
    "SCATTERED is 0 for a ray that passes through a gap between slabs; McStas makes it 1.",
  ],
  map({ transmit, t0, order, ...values }, context) {
    const transmission = { transmission: t0, ...(transmit !== "" && { transmissionFile: transmit }) };
    return crystal(values, { ...slabs(values), ...transmission, order: Math.abs(order) || -1 }, context);
  },
});

const doublyFocusing = defineComponent({
  name: "Monochromator_2foc",
  parameters: { ...SLABS, ...PLANES },
  ignored: { verbose: 0 },
  differences: [
    SHADOWS,
    "A block tilted by η sends the ray 2η·sin θ out of the plane. McStas takes η·sin 2θ, so its vertical spread is smaller by cos θ: 20 % for graphite at 4 Å.",
    "What is not reflected goes on, where McStas drops it near the Bragg condition; and r0=1 reflects all, where McStas reflects 99 %.",
  ],
  map: (values, context) => crystal(values, { ...slabs(values), order: 1 }, context),
});

export const CRYSTALS = [flat, curved, doublyFocusing];
