import { expect, it } from "vitest";
import { resolve } from "../../simulate/document/resolve.ts";
import { writeDocument } from "../../simulate/document/write.ts";
import { readDocument } from "../../simulate/formats/instrument.ts";
import { identified, rowsOf } from "./entries.ts";
import { withSectionsFollowed } from "./references.ts";
import { withEntryRenamed, withParameterRenamed } from "./rename.ts";
import { goalFlags } from "./section-flags.ts";
import type { EditedDocument } from "./work.ts";

const TEXT = `beamtime: 1
parameters:
  x: 2 cm
modules:
  - slit: { width: x, height: 1 }
    name: jaws
  - monitor1D: { file: x.dat, quantity: lambda, min: 0, max: 9, bins: 3 }
    name: last
scan:
  vary:
    jaws.height: [1, 2]
  columns:
    gain: total(2) / jaws.height
optimise:
  maximise: total(last) / width(x, x) * x
  free:
    x: { min: 1, max: 3 }
    jaws.height: { min: 1, max: 2 }
  constraints:
    - jaws.height < x
`;
const read = readDocument({ name: "a.yaml", content: TEXT });
const document = { ...read, modules: identified(read.modules) };
const resolved = (own: EditedDocument) => ({ document: own, instrument: resolve(own) });
const followed = (before: EditedDocument, after: EditedDocument) =>
  withSectionsFollowed(resolved(before), resolved(after));

/** Types the names in turn for the module in this row of the list. */
const typed = (row: number, ...names: string[]) =>
  writeDocument(
    names.reduce<EditedDocument>(
      (own, name) => followed(own, withEntryRenamed(own, resolve(own), rowsOf(own.modules)[row], name)),
      document,
    ),
  );

it("follows renamed modules and monitors into free parameters, measures and constraints", () => {
  expect(typed(0, "a", "a b", "blades")).toBe(TEXT.replaceAll("jaws", "blades"));
  expect(typed(1, "the end")).toContain('total("the end")');
  expect(typed(1, "the end", "exit")).toBe(TEXT.replaceAll("last", "exit"));
});

it("follows a monitor's number and file, and does not pass a removed monitor on to another", () => {
  const [slit, monitor] = document.modules;
  const edited = { ...monitor, values: { ...("values" in monitor && monitor.values), file: "y.dat" } };
  const { scan, optimise } = followed(document, { ...document, modules: [edited, slit] });
  expect(scan?.columns?.[0].expression).toBe("total(1) / jaws.height");
  expect(optimise?.maximise).toBe("total(last) / width(y, x) * x");
  expect(followed(document, { ...document, modules: [slit] }).scan?.columns?.[0].expression).toContain("removed");
});

it("tells a renamed parameter from a monitor and an axis of the same name", () => {
  const { optimise } = withParameterRenamed(document, resolve(document), "x", "gap");
  expect(optimise?.maximise).toBe("total(last) / width(x, x) * gap");
  expect(optimise?.free[0].path).toBe("gap");
  expect(optimise?.constraints?.[0].condition).toBe("jaws.height < gap");
});

it("gives an optimisation as flags only if the command would read them as the same", () => {
  const saved = document.optimise!;
  expect(goalFlags(saved, saved)).toEqual([]);
  expect(goalFlags(saved, { ...saved, precision: "2 %" })).toContain("--precision=2%");
  expect(goalFlags(saved, { ...saved, constraints: [] })).toBeUndefined();
  expect(goalFlags(saved, { ...saved, free: [{ path: "x", min: "1" }] })).toBeUndefined();
});
