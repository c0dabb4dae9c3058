import { sampleDispersion } from "./dispersion.ts";
import { sampleElasticIsotropic } from "./elastic-isotropic.ts";
import { sampleInelastic } from "./inelastic.ts";
import { sampleLiquid } from "./liquid.ts";
import { samplePowder } from "./powder.ts";
import { sampleReflectometry } from "./reflectometry.ts";
import { sampleSans } from "./sans.ts";
import { sampleSingleCrystal } from "./single-crystal.ts";

export const SAMPLES = [
  sampleElasticIsotropic,
  sampleInelastic,
  sampleSingleCrystal,
  samplePowder,
  sampleLiquid,
  sampleSans,
  sampleReflectometry,
  sampleDispersion,
] as const;
