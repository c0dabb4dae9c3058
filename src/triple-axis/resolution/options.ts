/** The options of `beamtime resolution`, and the point that they name. */
import { InputError } from "../../text/errors.ts";
import { choice, number, positive, type ValuesOf } from "../../text/options/index.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import { RESOLUTION_METHODS, type ResolutionPoint } from "./methods.ts";

export const RESOLUTION_OPTIONS = {
  q: positive({ label: "Q", unit: "Å⁻¹", isRequired: true, help: "The momentum transfer has this length." }),
  ei: positive({ label: "Ei", unit: "meV", help: "The neutrons arrive with this energy." }),
  ef: positive({ label: "Ef", unit: "meV", help: "The neutrons leave the sample with this energy." }),
  e: number({
    label: "E",
    unit: "meV",
    usual: 0,
    help: "The energy transfer is Ei − Ef. Without --ei or --ef, it counts from the file's fixed energy.",
  }),
  method: choice(RESOLUTION_METHODS, {
    label: "Method",
    argument: "<name>",
    usual: "the best that the file allows",
    help: "The resolution is worked out by this method.",
  }),
};

export type ResolutionValues = ValuesOf<typeof RESOLUTION_OPTIONS>;

/** Any two of Ei, Ef and E give the energies. The file's fixed energy, and then E = 0, make up for those not given. */
export function resolutionPointOf(spectrometer: SpectrometerFile, values: ResolutionValues): ResolutionPoint {
  const { fixed, fixedEnergy, file } = spectrometer;
  const { q, e } = values;
  if (q === undefined) throw new InputError("the length of Q is needed, with --q");
  const given = { ei: values.ei, ef: values.ef };
  const count = [given.ei, given.ef, e].filter((value) => value !== undefined).length;
  if (count === 3) throw new InputError("give only two of --ei, --ef and --e, as the third follows from them");
  if (count < 2 && fixed) given[fixed] ??= fixedEnergy;
  const ei = given.ei ?? (given.ef === undefined ? undefined : given.ef + (e ?? 0));
  if (ei === undefined) throw new InputError("the file has no fixedEnergy, so --ei or --ef is needed", { file });
  const ef = given.ef ?? ei - (e ?? 0);
  if (!(ei > 0 && ef > 0))
    throw new InputError(`an energy transfer of ${e} meV leaves ${ei > 0 ? "Ef" : "Ei"} at or below zero`);
  return { ei, ef, q };
}
