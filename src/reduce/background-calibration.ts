/** A difference means something only if both of its terms are corrected for the detectors' efficiencies. */
import type { Problem } from "../text/errors.ts";
import { correctedPixels, type Member } from "./members.ts";
import { correctionsOf, type Calibration } from "./pixels.ts";

/** The different calibrations of these scans, by the gains that they give. */
function calibrationsOf(members: readonly Member[]): Map<string, Calibration | undefined> {
  const gainsOf = (member: Member): string =>
    correctionsOf(correctedPixels({ ...member, scale: undefined }), member.scan.instrument).gains.join();
  const tabled = members.filter(({ scan }) => scan.instrument.calibrate);
  const distinct = new Map(tabled.map((member) => [member.calibration, member]));
  return new Map([...distinct].map(([calibration, member]) => [gainsOf(member), calibration]));
}

/**
 * Gives the data's efficiencies to the background scans that have none, as the same detectors measured both. Returns
 * undefined if none needs them, or if the data have no single table to give.
 */
function withTablesOf(data: readonly Member[], background: readonly Member[]): Member[] | undefined {
  const [shared, ...others] = calibrationsOf(data).values();
  const isBare = ({ calibration }: Member): boolean => !calibration?.efficiency;
  if (!shared?.efficiency || others.length > 0 || !background.some(isBare)) return undefined;
  return background.map((member) =>
    isBare(member)
      ? { ...member, calibration: { ...shared, alive: member.calibration?.alive ?? shared.alive } }
      : member,
  );
}

/** The background under the data's tables, equal efficiencies and scale, or undefined if it has them already. */
export function withCalibrationOf(data: readonly Member[], background: readonly Member[]): Member[] | undefined {
  const [{ scale, equalEfficiencies }] = data;
  const tabled = withTablesOf(data, background);
  const isAlike = (member: Member): boolean =>
    member.scale === scale && (!equalEfficiencies || member.equalEfficiencies !== undefined);
  if (background.every(isAlike)) return tabled;
  return (tabled ?? background).map((member) => ({
    ...member,
    scale,
    equalEfficiencies: member.equalEfficiencies ?? equalEfficiencies,
  }));
}

export function differentCalibrations(data: readonly Member[], background: readonly Member[]): Problem[] {
  const known = calibrationsOf(data);
  if ([...calibrationsOf(background).keys()].every((gains) => known.has(gains))) return [];
  return [{ message: "the background has another calibration than the data; --calibration gives one for both" }];
}
