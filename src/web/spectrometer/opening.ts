/** Opens and saves spectrometers. A file that cannot be read raises its error and gives no choice. */
import { decodeText } from "../../text/decode.ts";
import { isSpectrometerText, readSpectrometer } from "../../triple-axis/spectrometer/read.ts";
import { chooseFiles } from "../files/choose.tsx";
import { baseName, readFile, type Location } from "../files/places.ts";
import { saveFile } from "../files/save.tsx";
import type { Actions } from "../widgets/Menu.tsx";
import { spectrometerFileOf, spectrometerName, type SpectrometerChoice } from "./choice.ts";
import { convertForeign, isForeignSpectrometer } from "./converting.tsx";

export const EXAMPLE_SPECTROMETERS: Readonly<Record<string, Location>> = {
  Thermal: { place: "examples", path: "spectrometers/thermal.yaml" },
  Cold: { place: "examples", path: "spectrometers/cold.yaml" },
};

/** Tells a dropped spectrometer from the other files that a view takes. */
export async function isSpectrometerFile(location: Location): Promise<boolean> {
  if (await isForeignSpectrometer(location)) return true;
  return /\.ya?ml$/i.test(location.path) && isSpectrometerText(decodeText(await readFile(location)));
}

/** `others` may hold ResCal's second file. */
export async function openSpectrometer(
  { place, path }: Location,
  ...others: readonly Location[]
): Promise<SpectrometerChoice> {
  const file = { place, path };
  const source = (await isForeignSpectrometer(file)) ? await convertForeign(file, others) : file;
  readSpectrometer(await readFile(source));
  return { source };
}

export async function chooseSpectrometer(onChosen: (choice: SpectrometerChoice) => void): Promise<void> {
  const [file, ...others] = await chooseFiles({ title: "Open a spectrometer", examples: /^(thermal|cold)\.yaml$/ });
  if (file) onChosen(await openSpectrometer(file, ...others));
}

/** A menu of the ways to get a spectrometer. */
export const openingActions = (onChosen: (choice: SpectrometerChoice) => void): Actions => ({
  "A file…": () => chooseSpectrometer(onChosen),
  ...Object.fromEntries(
    Object.entries(EXAMPLE_SPECTROMETERS).map(([name, source]) => [`${name} example`, () => onChosen({ source })]),
  ),
});

/** Gives the choice of the saved file, or undefined if it was downloaded or the user cancels. */
export async function saveSpectrometer(choice: SpectrometerChoice): Promise<SpectrometerChoice | undefined> {
  const { content } = await spectrometerFileOf(choice);
  const saved = await saveFile(baseName(spectrometerName(choice)), content);
  return saved?.version === undefined ? undefined : { source: { place: "folder", path: saved.path } };
}
