/** Turns ResCal's and Takin's files into spectrometer files, as `beamtime convert` does. */
import { describeProblem, InputError, type Problem } from "../../text/errors.ts";
import { counted } from "../../text/format.ts";
import { convertSpectrometer, foreignKindOf } from "../../triple-axis/spectrometer/convert/convert.ts";
import { findFile, nameOf, readFile, stemOf, type Location, type OpenedFile } from "../files/places.ts";
import { receiveFiles } from "../files/receive.ts";
import { ask } from "../shell/dialogs.tsx";

export const isForeignSpectrometer = async (location: Location): Promise<boolean> =>
  /\.(par|cfg|taz)$/i.test(location.path) && foreignKindOf(await readFile(location)) !== undefined;

/** ResCal's other file, with this ending: one that came together with the first, or else the one of the same name. */
async function companionOf(
  { place, path }: Location,
  ending: "par" | "cfg",
  others: readonly Location[],
): Promise<OpenedFile | undefined> {
  const given = others.filter((other) => other.path.toLowerCase().endsWith(`.${ending}`));
  const beside = [ending, ending.toUpperCase()].map((own) => ({ place, path: path.slice(0, -3) + own }));
  for (const candidate of [...given, ...beside]) {
    const file = await findFile(candidate);
    if (file) return file;
  }
  return undefined;
}

const tellLosses = (losses: readonly Problem[]): Promise<unknown> =>
  ask(`Converted with ${counted(losses.length, "warning")}`, (close) => (
    <>
      <p className="question">{losses.map(describeProblem).join("\n")}</p>
      <footer>
        <button data-autofocus className="primary" onClick={() => close()}>
          OK
        </button>
      </footer>
    </>
  ));

/** The converted file, which is kept like a dropped one. */
export async function convertForeign(location: Location, others: readonly Location[]): Promise<Location> {
  const file = await readFile(location);
  const kind = foreignKindOf(file);
  const main = kind === "cfg" ? await companionOf(location, "par", others) : file;
  if (!main)
    throw new InputError("a .cfg holds only sizes; open it together with its .par", { file: nameOf(location) });
  const sizes = kind === "par" ? await companionOf(location, "cfg", others) : kind === "cfg" ? file : undefined;
  const { text, losses } = convertSpectrometer(main, sizes);
  const [{ place, path }] = await receiveFiles([new File([text], `${stemOf(main.name)}.yaml`)]);
  if (losses.length > 0) void tellLosses(losses);
  return { place, path };
}
