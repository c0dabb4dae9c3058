/** The frame that a module hands on, where the user may choose it. */
import { unlessIs } from "../engine/applicability.ts";
import { turnedAxes, type Frame } from "../engine/frame.ts";
import { choice, real, type ScalarParameter } from "../engine/parameters.ts";
import { ANGLE, POSITION } from "./common.ts";

const group = "Output frame";
const applies = unlessIs("frame", "standard");
const EXIT_NAMES = ["exitX", "exitY", "exitZ", "exitTurn", "exitTilt"] as const;
export type ExitValues = Readonly<Record<(typeof EXIT_NAMES)[number], number | undefined>> & {
  readonly frame?: "standard" | "user";
};
type ExitParameter = ScalarParameter & { readonly kind: "real"; readonly optional: true };

/** Options of the output frame of a mirror, lens or field. Each module adds its flags, and the help of x with its default. */
export const EXIT_X = { unit: "cm", optional: true, group } as const;
export const EXIT_Y = { ...POSITION, group, help: "Offset of the output frame to the left." } as const;
export const EXIT_Z = { ...POSITION, group, help: "Offset of the output frame upwards." } as const;
export const EXIT_TURN = { ...ANGLE, group, help: "Turn of the output frame from x towards y." } as const;
export const EXIT_TILT = {
  ...ANGLE,
  group,
  help: "Tilt of the output frame from x towards z, after its turn.",
} as const;

/** The output frame of a crystal or sample, which has a standard one. Takes the flags' letters in the order x, y, z, turn, tilt. */
export function exitParameters([x, y, z, turn, tilt]: string): Record<(typeof EXIT_NAMES)[number], ExitParameter> {
  const [length, angle] = ["cm", "°"].map((unit) => ({ unit, optional: true, group, applies }) as const);
  return {
    exitX: real({
      ...length,
      flag: x,
      help: "Position of the output frame's origin along the beam, if not the standard one.",
    }),
    exitY: real({
      ...length,
      flag: y,
      help: "Position of the output frame's origin to the left, if not the standard one.",
    }),
    exitZ: real({ ...length, flag: z, help: "Height of the output frame's origin, if not the standard one." }),
    exitTurn: real({ ...angle, flag: turn, help: "Turn of the output frame about z, if not the standard one." }),
    exitTilt: real({ ...angle, flag: tilt, help: "Tilt of the output frame's x axis towards z, after its turn." }),
  };
}

export const FRAME_CHOICE = choice({
  options: { standard: 0, user: 1 },
  optional: true,
  group,
  help: "Whether the output frame is the standard one or the user's; by default the user's values count where given.",
});

/** Position and angles of the frame: the user's where there are any, and otherwise the standard ones. */
export function exitOf(values: ExitValues, standard: readonly number[]): Record<(typeof EXIT_NAMES)[number], number> {
  const [exitX, exitY, exitZ, exitTurn, exitTilt] = EXIT_NAMES.map(
    (name, i) => (values.frame === "standard" ? undefined : values[name]) ?? standard[i] ?? 0,
  );
  return { exitX, exitY, exitZ, exitTurn, exitTilt };
}

/** `standard` is x, y, z, turn and tilt. */
export function exitFrame(values: ExitValues, standard: readonly number[]): Frame {
  const { exitX, exitY, exitZ, exitTurn, exitTilt } = exitOf(values, standard);
  return { origin: [exitX, exitY, exitZ], axes: turnedAxes(exitTurn, exitTilt) };
}
