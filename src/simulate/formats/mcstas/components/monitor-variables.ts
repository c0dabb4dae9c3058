/** The variables that Monitor_nD can bin, each with the quantity of ours that it is. */
import type { MONITORED } from "../../../modules/monitors/further-quantities.ts";
import { CM, MS } from "../axes.ts";

export interface MonitorVariable {
  /** `user` stands for a variable of the instrument. The others without a quantity only occur in lists of events. */
  readonly quantity: keyof typeof MONITORED | "user" | undefined;
  /** McStas's short name, which also ends the file's name. */
  readonly variable: string;
  readonly label: string;
  /** Our values times this are in McStas's unit. */
  readonly scale: number;
  /** In McStas's unit, for options that give none. Positions take theirs from the monitor's size instead. */
  readonly limits?: readonly [number, number];
}

type Row = [words: string, MonitorVariable["quantity"], variable: string, label: string, scale: number, ...number[]];

// prettier-ignore
const ROWS: readonly Row[] = [
  ["x",                       "pos_y",        "x",  "x [m]",                  1 / CM],
  ["y",                       "pos_z",        "y",  "y [m]",                  1 / CM],
  ["z",                       "pos_x",        "z",  "z [m]",                  1 / CM],
  ["radius r xy",             "pos_r",        "xy", "Radius [m]",             1 / CM],
  ["kx",                      "k_y",          "kx", "kx [Angs-1]",            1, -1, 1],
  ["ky",                      "k_z",          "ky", "ky [Angs-1]",            1, -1, 1],
  ["kz",                      "k_x",          "kz", "kz [Angs-1]",            1, -10, 10],
  ["kxy",                     "k_r",          "kxy", "Radial k [Angs-1]",     1],
  ["k wavevector",            "k",            "k",  "|k| [Angs-1]",           1, 0, 10],
  ["vx",                      "v_y",          "vx", "vx [m/s]",               1, -1000, 1000],
  ["vy",                      "v_z",          "vy", "vy [m/s]",               1, -1000, 1000],
  ["vz",                      "v_x",          "vz", "vz [m/s]",               1, -10_000, 10_000],
  ["v",                       "speed",        "v",  "Velocity [m/s]",         1, 0, 10_000],
  ["t time tof",              "time",         "t",  "TOF [s]",                1 / MS, 0, 1],
  ["energy omega e",          "energy",       "E",  "Energy [meV]",           1e-3, 0, 100],
  ["lambda wavelength l",     "lambda",       "L",  "Wavelength [Angs]",      1, 0, 100],
  ["hdiv divergence xdiv dx", "slope_y",      "hd", "Hor. Divergence [deg]",  1, -5, 5],
  ["vdiv ydiv dy",            "slope_z",      "vd", "Vert. Divergence [deg]", 1, -5, 5],
  ["angle",                   "dir_signed",   "A",  "Angle [deg]",            1, -50, 50],
  ["theta longitude th",      "pos_theta",    "th", "Longitude [deg]",        1, -180, 180],
  ["phi latitude lattitude",  "pos_latitude", "ph", "Latitude [deg]",         1, -90, 90],
  ["n neutron ncounts",       undefined,      "n",  "Neutron ID [1]",         1],
  ["id pixel",                undefined,      "id", "Pixel ID [1]",           1],
  ...Array.from({ length: 10 }, (_, n): Row => [`user${n} u${n}`, "user", `U${n}`, `User${n}`, 1, -1e10, 1e10]),
];

/** By each word that names one, in lower case. */
export const MONITOR_VARIABLES: ReadonlyMap<string, MonitorVariable> = new Map(
  ROWS.flatMap(([words, quantity, variable, label, scale, ...limits]) =>
    words
      .split(" ")
      .map((word): [string, MonitorVariable] => [
        word,
        { quantity, variable, label, scale, limits: limits.length > 0 ? [limits[0], limits[1]] : undefined },
      ]),
  ),
);
