/** The flags for SPURION's display options. Each is named as in `LatticeDisplay` and `ScanDisplay`. */
import type { Command } from "commander";
import { positive } from "../options.ts";
import { choice, pair } from "./scan-options.ts";

export const DISPLAY_GROUPS = ["Both pages:", "Lattice page:", "Structure factors on it:", "Scan page:"] as const;

export const withDisplayOptions = (command: Command): Command =>
  command
    .optionsGroup(DISPLAY_GROUPS[0])
    .option("--no-higher-orders", "hide the higher orders")
    .option("--no-incoherent", "hide the incoherent routes")
    .addOption(choice("--rings <which>", "powder rings to draw (default: near)", ["near", "all", "none"]))
    .option("--no-intensities", "draw as if there were no crystal structure")
    .option("--no-notes", "leave out the text under the figures, except warnings")
    .optionsGroup(DISPLAY_GROUPS[1])
    .option("--orientation", "draw u and v")
    .addOption(choice("--vector-labels <how>", "names on Q, ki and kf (default: blot)", ["blot", "overlay", "none"]))
    .addOption(choice("--grid <kind>", "(default: oblique, along u and v)", ["oblique", "cartesian", "none"]))
    .option("--grid-step <u,v>", "in units of u and v (default: 1,1)", pair)
    .option("--x-range <from,to>", "in Å⁻¹; a falling range gives a left-handed page", pair)
    .option("--y-range <from,to>", "in Å⁻¹", pair)
    .addOption(choice("--units <units>", "of the ticks (default: inverse-angstrom)", ["inverse-angstrom", "rlu"]))
    .option("--no-resolution", "leave out the resolution ellipses")
    .optionsGroup(DISPLAY_GROUPS[2])
    .addOption(choice("--intensity-style <style>", "(default: circles)", ["circles", "numbers"]))
    .addOption(choice("--intensity-colours <scale>", "(default: colour)", ["colour", "grey"]))
    .option("--circle-size <factor>", "(default: 1)", positive)
    .option("--proportional-circles", "radii in proportion to |F|²")
    .option("--no-sort-labels", "hide the letters A … a of the classes of |F|²")
    .option("--absences", "mark absent reflections with crosses")
    .option("--sort-tolerance <barn>", "half-width of a class (default: 0.007)", positive)
    .option("--sort-base <base>", "make classes between the powers of this instead", positive)
    .optionsGroup(DISPLAY_GROUPS[3])
    .option("--point-range <from,to>", "the points to show, counted from 1", pair)
    .option("--energy-range <from,to>", "of the higher orders, in meV", pair);
