/** Components that do nothing to the rays. They are frames for others to refer to, and places for EXTEND. */
import { defineComponent } from "../component.ts";

const arm = defineComponent({
  name: "Arm",
  parameters: {},
  map: () => ({ modules: [], scatters: "never" }),
});

const progressBar = defineComponent({
  name: "Progress_bar",
  // Every run shows its progress and saves its monitors as it goes, whatever these say.
  parameters: { percent: 10, minutes: 0, flag_save: 0 },
  ignored: { profile: "" },
  map: () => ({ modules: [], scatters: "never" }),
});

const shape = defineComponent({
  name: "Shape",
  // In McStas too these only say what to draw.
  parameters: {
    geometry: "",
    radius: 0,
    xwidth: 0,
    yheight: 0,
    zdepth: 0,
    thickness: 0,
    nx: 0,
    ny: 1,
    nz: 0,
    center: 1,
  },
  differences: ["It is not drawn."],
  map: () => ({ modules: [], scatters: "never" }),
});

const SIZES = { radius: 0, xwidth: 0, yheight: 0, zdepth: 0 };
const DRAWINGS = {
  Cone: SIZES,
  Circle: SIZES,
  Legacy_circle: { radius: 0 },
  Disc: { ...SIZES, nx: 0, ny: 1, nz: 0 },
  Annulus: { ...SIZES, outer_radius: 0, inner_radius: 0 },
};

/** These are like `Shape`, each for one figure. */
const drawings = Object.entries(DRAWINGS).map(([name, parameters]) => ({ ...shape, name, parameters }));

export const FRAMES = [arm, progressBar, shape, ...drawings];
