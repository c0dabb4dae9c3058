import { InputError, quote } from "../text/errors.ts";
import { counted } from "../text/format.ts";
import { scanNumber } from "./instruments/file-names.ts";
import type { MultiScan, Setting } from "./scan.ts";

/** Degrees added to a recorded angle: one number, a list in file order, or a table by scan number (else 0). */
export type AngleOffset = number | readonly number[] | Readonly<Record<string, number>>;

function spread(offset: AngleOffset, names: readonly string[], motor: string): readonly number[] {
  if (typeof offset === "number") return names.map(() => offset);
  if (Array.isArray(offset)) {
    if (offset.length === names.length) return offset;
    throw new InputError(
      `${counted(offset.length, `${motor} offset`)} for ${counted(names.length, "scan")}: give one, one for each, or name the scans`,
    );
  }
  const table = new Map(Object.entries(offset).map(([name, value]) => [scanNumber(name), value]));
  const unknown = Object.keys(offset).find((name) => !names.map(scanNumber).includes(scanNumber(name)));
  if (unknown !== undefined)
    throw new InputError(`the ${motor} offset names scan ${quote(unknown)}, which is not loaded`);
  return names.map((name) => table.get(scanNumber(name)) ?? 0);
}

/** One offset for each of the scans called `names`. */
export function offsetsFor(offset: AngleOffset, names: readonly string[], motor: string): readonly number[] {
  const offsets = spread(offset, names, motor);
  if (offsets.every((value) => Math.abs(value) <= 360)) return offsets;
  throw new InputError(`an ${motor} offset must be within ±360°`);
}

/** The scan with its measured and planned angles moved alike. */
export function shifted(scan: MultiScan, offset: Setting): MultiScan {
  if (offset.a3 === 0 && offset.a4 === 0) return scan;
  const move = <At extends Setting>(at: At): At => ({ ...at, a3: at.a3 + offset.a3, a4: at.a4 + offset.a4 });
  return { ...scan, steps: scan.steps.map(move), planned: scan.planned.map(move) };
}

/** The offset that adds `change` to the `present` ones of the scans called `names`, to a thousandth of a degree. */
export function movedBy(change: number, present: readonly number[], names: readonly string[]): AngleOffset {
  const moved = present.map((offset) => Number((offset + change).toFixed(3)) + 0);
  if (new Set(moved).size === 1) return moved[0];
  return Object.fromEntries(names.map((name, i) => [scanNumber(name), moved[i]]));
}

/** The text of a flag that gives this offset. */
export function writeOffset(offset: AngleOffset): string {
  if (typeof offset === "number" || Array.isArray(offset)) return String(offset);
  return Object.entries(offset)
    .map((pair) => pair.join(":"))
    .join();
}
