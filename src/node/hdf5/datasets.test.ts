import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../text/errors.ts";
import { loadHdf5, withHdf5 } from "../../text/hdf5.ts";
import { plainDatasets } from "./datasets.ts";

const h5 = await loadHdf5();
const ramp = (Kind, length) => Kind.from({ length }, (_, i) => 3 * i - 7);

const PLAIN = [
  // So many chunks need a B-tree of two levels.
  { name: "frames", data: ramp(Int32Array, 900), shape: [150, 2, 3], chunks: [1, 2, 3], compression: "gzip" },
  { name: "table", data: ramp(Float64Array, 14), shape: [7, 2], chunks: [3, 2] },
  { name: "unwritten", data: ramp(Float32Array, 2), maxshape: [null], chunks: [1], grownTo: [5] },
  { name: "angles", data: ramp(Float32Array, 5) },
  { name: "small", data: ramp(Uint16Array, 5) },
  { name: "wide", data: BigInt64Array.of(-1n, 2n ** 40n) },
  { name: "title", data: ["a scan"], dtype: "S12" },
];

function written(datasets) {
  const file = new h5.File("/plain.h5", "w", { libver: ["earliest", "latest"] });
  const group = file.create_group("entry");
  for (const { grownTo, ...dataset } of datasets) {
    const made = group.create_dataset(dataset);
    if (grownTo) made.resize(grownTo);
  }
  file.close();
  return h5.FS.readFile("/plain.h5");
}

const readAll = (source) =>
  withHdf5({ name: "plain.h5", ...source }, (file) => ({
    numbers: PLAIN.slice(0, -1).map(({ name }) => [
      file.shapeOf(`/entry/${name}`),
      file.numbers(`/entry/${name}`, 999),
    ]),
    rows: [file.row("/entry/frames", 149, 6), file.row("/entry/table", 4, 2)],
    title: file.text("/entry/title"),
    has: [file.has("/entry"), file.has("/entry/missing"), file.has("/entry/table")],
  }));

const content = written(PLAIN);

test("a plain file reads as it does through h5wasm", () => {
  const datasets = plainDatasets(content);
  expect(datasets.size).toBe(PLAIN.length);
  expect(readAll({ content: new Uint8Array(), datasets })).toEqual(readAll({ content }));
});

test.each([
  ["texts of any length", written([{ name: "title", data: ["a scan"] }])],
  ["chunks of part of a row", written([{ ...PLAIN[1], chunks: [3, 1] }])],
  ["a missing end", content.subarray(0, -1)],
])("a file with %s is left to h5wasm", (_, other) => expect(plainDatasets(other)).toBeUndefined());

test("damage to any byte gives values or a clear error", () => {
  const damage = fc.array(fc.tuple(fc.nat(content.length - 1), fc.nat(255)), { minLength: 1, maxLength: 5 });
  let refusals = 0;
  fc.assert(
    fc.property(damage, (changes) => {
      const damaged = content.slice();
      for (const [place, byte] of changes) damaged[place] = byte;
      const datasets = plainDatasets(damaged);
      try {
        if (datasets) readAll({ content: damaged, datasets });
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        refusals++;
      }
    }),
    { numRuns: 100, seed: 1 },
  );
  expect(refusals).toBeGreaterThan(0);
});
