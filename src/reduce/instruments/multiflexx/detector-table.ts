/** Reads the table by which a user describes another back end of the MultiFLEXX kind. */
import type { SourceFile } from "../../../text/decode.ts";
import { InputError, type Place } from "../../../text/errors.ts";
import { numbersOf, readRows } from "../../../text/rows.ts";
import type { Detector } from "../../pixels.ts";

const MAX_DETECTORS = 10_000;
const MAX_CHANNEL = 1000;
const MAX_FINAL_ENERGIES = 32;
const COLUMNS = ["the channel", "the angle", "the final energy", "the efficiency"];

/** A row of channel 0 stands for a count that only fills the block up. */
export const isPadding = ({ channel }: Detector): boolean => channel === 0;

export const finalEnergiesOf = (detectors: readonly Detector[]): number[] =>
  [...new Set(detectors.filter((one) => !isPadding(one)).map(({ finalEnergy }) => finalEnergy))].sort((a, b) => a - b);

function faultOf({ channel, angle, finalEnergy, efficiency }: Detector): string | undefined {
  if (!(Number.isInteger(channel) && channel >= 1 && channel <= MAX_CHANNEL))
    return `the channel must be a whole number from 1 to ${MAX_CHANNEL}, or 0 for padding at the end`;
  if (!(Math.abs(angle) <= 180)) return "the angle must be within ±180°";
  if (!(finalEnergy >= 0.1 && finalEnergy <= 1000)) return "the final energy must be from 0.1 to 1000 meV";
  if (efficiency !== 0 && !(efficiency >= 1e-9 && efficiency <= 1e9))
    return "the efficiency must be from 1e-9 to 1e9, or 0 for a dead detector";
  return undefined;
}

/** `placeOf` says where a row stands, for errors. */
export function checkDetectors(detectors: readonly Detector[], placeOf: (row: number) => Place = () => ({})): void {
  const used = detectors.slice(0, detectors.findLastIndex((one) => !isPadding(one)) + 1);
  const seen = new Set<string>();
  used.forEach((detector, row) => {
    const name = `channel ${detector.channel} at ${detector.finalEnergy} meV`;
    const fault = faultOf(detector) ?? (seen.has(name) ? `${name} is listed twice` : undefined);
    if (fault) throw new InputError(`detector ${row + 1}: ${fault}`, placeOf(row));
    seen.add(name);
  });
  if (!used.some(({ efficiency }) => efficiency > 0))
    throw new InputError("the detector table lists no live detector", placeOf(0));
  if (finalEnergiesOf(used).length > MAX_FINAL_ENERGIES)
    throw new InputError(
      `the detector table has more than the limit of ${MAX_FINAL_ENERGIES} final energies; give like analysers the same`,
      placeOf(0),
    );
}

export function readDetectorTable(source: SourceFile): Detector[] {
  const rows = readRows(source, MAX_DETECTORS);
  const detectors = rows.map((row) => {
    if (row.words.length < 3 || row.words.length > 4)
      throw new InputError(
        "a row of the detector table needs channel, angle, final energy and, if known, efficiency",
        row,
      );
    const [channel, angle, finalEnergy, efficiency = 1] = numbersOf(row, COLUMNS.slice(0, row.words.length));
    return { channel, angle, finalEnergy, efficiency };
  });
  checkDetectors(detectors, (row) => ({ file: source.name, line: rows.at(row)?.line }));
  return detectors;
}
