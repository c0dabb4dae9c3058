import { DIRECT_GEOMETRY, POWDER, SANS, TRIPLE_AXIS } from "./support/instruments.js";
import { compare } from "./support/twins.js";

const INSTRUMENTS = {
  SANS,
  "Powder diffractometer": POWDER,
  "Direct-geometry spectrometer": DIRECT_GEOMETRY,
  "Triple-axis spectrometer": TRIPLE_AXIS,
};

export default function instruments(bench) {
  for (const [name, twins] of Object.entries(INSTRUMENTS))
    compare(bench, {
      name,
      ...twins,
      rays: 4e6,
      twinRays: 2e6,
      learningRays: 3e6,
      rounds: 8,
      splits: true,
      tolerance: 0.02,
    });
}
