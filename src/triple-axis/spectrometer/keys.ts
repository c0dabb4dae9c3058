/** Every key of the spectrometer file, declared once. The reader, the writer, the schema and forms follow from this. */
import { CRYSTALS } from "./crystals.ts";
import { WIDEST_COLLIMATION, type CrystalRole } from "./description.ts";
import {
  angleRange,
  filterMaterial,
  listOf,
  oneOf,
  quantity,
  radius,
  senses,
  words,
  yesOrNo,
  type Key,
} from "./key-kinds.ts";

/** The number after `beamtime:`. */
export const SPECTROMETER_FORMAT = 1;

export type Keys = Readonly<Record<string, Key>>;

export interface Part {
  readonly label: string;
  readonly help: string;
  readonly keys: Keys;
  readonly isRequired?: boolean;
  /** The file holds a list of these. */
  readonly isList?: boolean;
}

const size = (label: string, help: string): Key => quantity(0.001, 10_000, { label, unit: "cm", help });

const mosaic = (least: number, label: string, help: string): Key =>
  quantity(least, 10_000, { label, unit: "arcmin", help });

const collimations = (label: string, help: string): Key =>
  listOf(4, quantity(0.01, WIDEST_COLLIMATION, { label, unit: "arcmin", help }, ["open"]));

const position = (what: string): Key =>
  oneOf(
    { before: "Before the sample", after: "After the sample" },
    { label: "Position", isRequired: true, help: `The ${what} stands before or after the sample.` },
  );

/** The keys that stand directly under `spectrometer:` and hold a value. */
export const SPECTROMETER_KEYS: Keys = {
  title: words({ label: "Title", isWide: true, help: "The title names the spectrometer in tables and figures." }),
  senses: senses({
    label: "Senses",
    isRequired: true,
    help: 'Three signs, such as "-+-", give the scattering senses at monochromator, sample and analyser. A plus scatters anticlockwise, seen from above.',
  }),
  convention: oneOf(
    { ill: "ILL and SPICE", nist: "NIST", spins: "NIST's SPINS" },
    {
      label: "Motor convention",
      help: "The motors count their angles in this convention. Without it, a scan keeps its own.",
    },
  ),
  fixed: oneOf(
    { ef: "Ef", ei: "Ei" },
    { label: "Fixed side", help: "This energy, the final or the incident one, stays fixed during a scan." },
  ),
  fixedEnergy: quantity(0.001, 100_000, {
    label: "Fixed energy",
    unit: "meV",
    help: "The fixed side has this energy, unless a scan gives its own.",
  }),
  distances: listOf(
    4,
    quantity(1, 100_000, {
      label: "Distances",
      unit: "cm",
      help: "The four flight paths run from the source to the monochromator, the sample, the analyser and the detector.",
    }),
  ),
  collimation: collimations(
    "Horizontal collimation",
    'Each of the four flight paths has a collimator of this full width at half maximum in the scattering plane, or is "open".',
  ),
  verticalCollimation: collimations(
    "Vertical collimation",
    'Each of the four flight paths passes this vertical divergence, as a full width at half maximum, or is "open".',
  ),
};

const aperture = (what: string): Keys => ({
  width: size("Width", `The ${what} has this full width across the beam.`),
  height: size("Height", `The ${what} has this full height.`),
});

const braggCrystal = (role: CrystalRole): Keys => ({
  crystal: oneOf(Object.fromEntries(Object.keys(CRYSTALS).map((name) => [name, name])), {
    label: "Crystal",
    help: `The ${role}'s reflection gives its plane spacing, and tells whether it reflects the second order.`,
  }),
  dSpacing: quantity(0.1, 1000, {
    label: "Plane spacing",
    unit: "Å",
    help: "The reflecting planes are this far apart. Give it for a crystal that has no name here, or to refine a named one.",
  }),
  mosaic: mosaic(
    0.01,
    "Mosaic",
    "The crystal's normal spreads in the scattering plane by this full width at half maximum.",
  ),
  verticalMosaic: mosaic(
    0.01,
    "Vertical mosaic",
    "The normal spreads vertically by this much. Without it, the mosaic holds both ways.",
  ),
  width: size("Width", `The ${role} has this full width along its face.`),
  height: size("Height", `The ${role} has this full height.`),
  thickness: quantity(0, 100, { label: "Thickness", unit: "cm", help: "The crystal is this thick along its normal." }),
  horizontalRadius: radius({
    label: "Horizontal radius",
    help: 'The face is bent to this radius in the scattering plane, concave towards the beam if positive. It may be "flat", or "optimal" to focus at every energy.',
  }),
  verticalRadius: radius({
    label: "Vertical radius",
    help: 'The face is bent to this radius vertically, concave towards the beam if positive. It may be "flat", or "optimal" to focus at every energy.',
  }),
});

const SAMPLE: Keys = {
  mosaic: mosaic(
    0,
    "Mosaic",
    "The sample's lattice spreads in the scattering plane by this full width at half maximum. Without it, the crystal is perfect.",
  ),
  verticalMosaic: mosaic(
    0,
    "Vertical mosaic",
    "The lattice spreads vertically by this much. Without it, the mosaic holds both ways.",
  ),
  shape: oneOf(
    { cuboid: "Cuboid", cylinder: "Upright cylinder" },
    {
      label: "Shape",
      usual: "cuboid",
      help: "A cuboid has a width and a depth, and an upright cylinder has a diameter.",
    },
  ),
  width: size(
    "Width",
    "A cuboid has this full size across the bisector of ki and kf, which is along Q in elastic scattering.",
  ),
  depth: size("Depth", "A cuboid has this full size along the bisector of ki and kf."),
  diameter: size("Diameter", "A cylinder has this diameter."),
  height: size("Height", "The sample has this full height."),
};

const LIMITS: Keys = {
  a2: angleRange(0, 180, {
    label: "A2",
    help: "The monochromator's take-off angle stays between these two magnitudes, whatever its sense.",
  }),
  a3: angleRange(-720, 720, {
    label: "A3",
    help: "The sample table turns between these two motor angles. Whole turns are added to reach them.",
  }),
  a4: angleRange(0, 180, {
    label: "A4",
    help: "The sample's scattering angle stays between these two magnitudes, whatever its sense.",
  }),
  a6: angleRange(0, 180, {
    label: "A6",
    help: "The analyser's take-off angle stays between these two magnitudes, whatever its sense.",
  }),
};

const DARK_ANGLE: Keys = {
  name: words({ label: "Name", help: "Messages call the obstacle by this name." }),
  fixedTo: oneOf(
    { sample: "The sample", beam: "The incoming beam" },
    {
      label: "Fixed to",
      isRequired: true,
      help: "An obstacle on the sample turns with A3, and its angles count from the vector u. Those of one that is fixed to the beam count from the direction of ki.",
    },
  ),
  from: quantity(-360, 360, {
    label: "From",
    unit: "°",
    isRequired: true,
    help: "The sector starts in this direction from the sample, counted anticlockwise from above.",
  }),
  to: quantity(-360, 360, {
    label: "To",
    unit: "°",
    isRequired: true,
    help: "The sector runs anticlockwise from its start to this direction.",
  }),
};

const FILTER: Keys = {
  material: filterMaterial({
    label: "Material",
    isRequired: true,
    help: "The filter is of PG, which is pyrolytic graphite along its c axis, or of a built-in material such as Be, BeO or sapphire.",
  }),
  thickness: quantity(0.0001, 1000, {
    label: "Thickness",
    unit: "cm",
    isRequired: true,
    help: "The beam passes through this much of the material.",
  }),
  temperature: quantity(0.001, 10_000, {
    label: "Temperature",
    unit: "K",
    usual: "room temperature",
    help: "The filter is at this temperature. A cold one loses fewer neutrons to phonons. PG takes none, as its transmission is a measured one.",
  }),
  singleCrystal: yesOrNo({
    label: "Single crystal",
    help: "The filter is one crystal, turned so that no Bragg reflection takes neutrons out, as sapphire filters are. Otherwise it is a powder.",
  }),
  position: position("filter"),
};

const SELECTOR: Keys = {
  position: position("selector"),
  bandwidth: quantity(0.001, 1, {
    label: "Bandwidth Δλ/λ",
    isRequired: true,
    help: "The selector passes a triangle about its arm's wavelength, whose full width at half maximum is this fraction of that wavelength.",
  }),
  transmission: quantity(0.001, 1, {
    label: "Transmission",
    usual: 1,
    help: "This fraction of the neutrons passes at the top of the triangle.",
  }),
  leakage: quantity(0, 1, {
    label: "Leakage",
    usual: 0,
    help: "This fraction of the neutrons passes outside the triangle.",
  }),
};

/** The keys under `spectrometer:` that hold keys of their own. */
export const SPECTROMETER_PARTS: Readonly<Record<string, Part>> = {
  source: {
    label: "Source",
    help: "The source is the opening that the monochromator sees, such as a guide's end or a virtual source.",
    keys: aperture("source"),
  },
  monochromator: {
    label: "Monochromator",
    help: "The monochromator picks the incident energy.",
    keys: braggCrystal("monochromator"),
    isRequired: true,
  },
  sample: { label: "Sample", help: "The sample's mosaic and size widen the resolution.", keys: SAMPLE },
  analyser: {
    label: "Analyser",
    help: "The analyser picks the final energy.",
    keys: braggCrystal("analyser"),
    isRequired: true,
  },
  detector: {
    label: "Detector",
    help: "The detector's opening stands square to the beam.",
    keys: aperture("detector"),
  },
  limits: {
    label: "Axis limits",
    help: "A point that needs an angle outside these limits cannot be measured.",
    keys: LIMITS,
  },
  darkAngles: {
    label: "Dark angles",
    help: "No beam passes these sectors about the sample, such as a magnet's pillars.",
    keys: DARK_ANGLE,
    isList: true,
  },
  filters: {
    label: "Filters",
    help: "Filters weaken the higher orders of the beam that they stand in.",
    keys: FILTER,
    isList: true,
  },
  selector: {
    label: "Velocity selector",
    help: "A velocity selector follows the energy of its arm, and removes higher orders.",
    keys: SELECTOR,
  },
};
