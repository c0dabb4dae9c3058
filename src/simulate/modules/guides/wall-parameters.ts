/** How the guides with four walls declare their coatings. */
import { inputFile } from "../../engine/parameters.ts";
import { COATING_M } from "../optics-ranges.ts";
import { MAX_M } from "./reflectivity.ts";

const WALL_FILE = { optional: true, group: "Walls" } as const;

/** Options of a wall's m value, whose flag differs from guide to guide. */
export const WALL_M = { min: 0, max: MAX_M, optional: true, group: "Walls", ...COATING_M } as const;

export const wallFileParameters = {
  leftFile: inputFile({
    flag: "i",
    gui: "lrefl_filename",
    ...WALL_FILE,
    help: "Reflectivity file of the left wall, in place of its m value.",
  }),
  rightFile: inputFile({
    flag: "I",
    gui: "rrefl_filename",
    ...WALL_FILE,
    help: "Reflectivity file of the right wall, in place of its m value.",
  }),
  topFile: inputFile({
    flag: "j",
    gui: "tbrefl_filename",
    ...WALL_FILE,
    help: "Reflectivity file of the top wall, in place of its m value.",
  }),
  bottomFile: inputFile({
    flag: "J",
    gui: "brefl_filename",
    ...WALL_FILE,
    help: "Reflectivity file of the bottom wall. By default it is that of the top.",
  }),
};
