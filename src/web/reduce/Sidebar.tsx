import type { ReactNode } from "react";
import { CAMEA } from "../../reduce/instruments/camea/tubes.ts";
import { counted } from "../../text/format.ts";
import type { DocumentStore } from "../document/store.ts";
import { chooseFiles } from "../files/choose.tsx";
import { baseName, nameOf } from "../files/places.ts";
import type { Chosen } from "../files/receive.ts";
import { OptionGroups, type Form } from "../form/OptionFields.tsx";
import { FileSlot } from "../widgets/FileSlot.tsx";
import type { Draft } from "./draft.ts";
import { SAVING_FIELDS, SIDEBAR_FIELDS } from "./form.ts";
import { changeSources, chooseScans, openScans } from "./opening.ts";
import type { Overview } from "./reduce.worker.ts";
import { ScanList } from "./ScanList.tsx";
import { folderOf, type Sources } from "./sources.ts";

interface Props {
  readonly store: DocumentStore<Draft>;
  readonly sources: Sources;
  /** The names of the scans that were found. */
  readonly scans?: readonly string[];
  readonly overview?: Overview;
  readonly form: Form;
}

const describe = (chosen: readonly Chosen[]): string =>
  chosen.length === 1 || chosen.some(({ isFolder }) => isFolder)
    ? chosen.map(({ path }) => baseName(path) || "this folder").join(", ")
    : counted(chosen.length, "file");

function usualCalibration(overview?: Overview): string {
  if (overview?.instrument === CAMEA.name) return "in the files";
  return overview?.calibrationFiles.length ? "found nearby" : "built in";
}

export function Sidebar({ store, sources, scans = [], overview, form }: Props): ReactNode {
  const { calibration, background, vanadium, foldCrystal } = sources;
  async function chooseCalibration(): Promise<void> {
    const [first] = await chooseFiles({ title: "Choose a calibration folder", folders: true, examples: /\.csv$/ });
    if (first) await changeSources(store, { calibration: folderOf(first) });
  }
  const choose = (part: "background" | "vanadium", title: string) => async (): Promise<void> => {
    const chosen = await chooseScans(title);
    if (chosen.length > 0) await changeSources(store, { [part]: chosen });
  };
  async function chooseCrystal(): Promise<void> {
    const [first] = await chooseFiles({ title: "Choose the crystal to fold by", examples: /\.(cif|lpi)$/ });
    if (first) await changeSources(store, { foldCrystal: first });
  }
  const clear = (part: Exclude<keyof Sources, "scans">) => (): void =>
    store.change({ sources: { ...sources, [part]: undefined } });
  const extras = {
    Data: (
      <>
        <FileSlot
          label="Scans"
          name={describe(sources.scans)}
          usual=""
          onChoose={async () => openScans(store, await chooseScans("Open scans"))}
        />
        <ScanList scans={scans} form={form} />
        <FileSlot
          label="Calibration"
          name={calibration && nameOf(calibration)}
          usual={usualCalibration(overview)}
          onChoose={chooseCalibration}
          onClear={clear("calibration")}
        />
      </>
    ),
    Intensity: (
      <FileSlot
        label="Vanadium"
        name={vanadium && describe(vanadium)}
        usual="no absolute units"
        onChoose={choose("vanadium", "Choose the vanadium scans")}
        onClear={clear("vanadium")}
      />
    ),
    Folding: (
      <FileSlot
        label="Crystal to fold by"
        name={foldCrystal && baseName(foldCrystal.path)}
        usual="none"
        onChoose={chooseCrystal}
        onClear={clear("foldCrystal")}
      />
    ),
    Background: (
      <FileSlot
        label="Subtract"
        name={background && describe(background)}
        usual="nothing"
        onChoose={choose("background", "Choose the background")}
        onClear={clear("background")}
      />
    ),
  };
  // A field that the instrument has no use for is shown only while it holds a value, which must be seen to be removed.
  const idle = overview?.instrument === CAMEA.name ? ["slices", "repair"] : ["binning"];
  const offered = Object.entries({ ...SIDEBAR_FIELDS, ...SAVING_FIELDS }).filter(
    ([name]) => !idle.includes(name) || form.entries[name],
  );
  const open = ["Data", "Crystal", "Colours", "Spurions", ...(background ? ["Background"] : [])];
  return (
    <div className="sidebar reduce">
      <OptionGroups options={Object.fromEntries(offered)} form={form} open={open} extras={extras} />
    </div>
  );
}
