/** What a spectrometer set to (ki, kf) measures besides Q = ki − kf. */
import type { Vec2 } from "../../physics/vector.ts";
import { lengthOf, transferOf, type Triangle } from "../kinematics.ts";

export const HIGHEST_ORDER = 4;

const ORDERS = Array.from({ length: HIGHEST_ORDER }, (_, i) => i + 1);

/** Every pair of orders, n of the monochromator and m of the analyser, but the nominal (1, 1). */
export const ORDER_PAIRS: readonly { readonly n: number; readonly m: number }[] = ORDERS.flatMap((n) =>
  ORDERS.map((m) => ({ n, m })),
).slice(1);

/** E′ = n²·Ei − m²·Ef. */
export const harmonicEnergy = (ei: number, ef: number, n: number, m: number): number => n * n * ei - m * m * ef;

/** Type A: the sample diffracts at Ei, and the analyser scatters that incoherently. Q = ki − |ki|·k̂f. */
export const analyserLeak = (triangle: Triangle): Vec2 =>
  transferOf(triangle, 1, lengthOf(triangle.ki) / lengthOf(triangle.kf));

/** Type M: the monochromator sends Ef incoherently, and the sample diffracts that. Q = |kf|·k̂i − kf. */
export const monochromatorLeak = (triangle: Triangle): Vec2 =>
  transferOf(triangle, lengthOf(triangle.kf) / lengthOf(triangle.ki), 1);
