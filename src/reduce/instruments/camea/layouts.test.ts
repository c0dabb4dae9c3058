import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cameaData, cameaFile } from "../../../../test/support/camea.ts";
import { messagesOf } from "../../../../test/support/multiflexx.ts";
import { InputError } from "../../../text/errors.ts";
import { energyCut } from "../../pooled-cuts.ts";

const SHORT = { steps: 2, binnings: [1], countsAt: () => 1 };
const load = (...scans) => cameaData(scans, { binning: 1 });
const setting = (values) => ({ ...SHORT, change: (sets) => Object.assign(sets, values) });
const scanOf = (data) => data.pixelSource.scans[0].scan;

/** The alignment that CAMEA recorded in scan 136 of 2018: its matrix, and the two reflections that it came from. */
const ALIGNMENT = {
  "sample/unit_cell": Float32Array.of(6.11, 6.11, 11.35, 90, 90, 120),
  "sample/orientation_matrix": Float32Array.of(0.1745989, 0.0246654, 0, -0.0723236, -0.1873688, 0, 0, 0, -0.0881057),
  "sample/plane_vector_1": Float32Array.of(1, 0, 0, 5, 0, -44.55, 0, 0, 5, 4.96785),
  "sample/plane_vector_2": Float32Array.of(0, -1, 0, 5, -60, -44.55, 0, 0, 5, 4.96785),
};

const nicos = (values = {}) => ({
  ...SHORT,
  change(sets) {
    Object.assign(sets, ALIGNMENT, { "CAMEA/detector/data": sets["CAMEA/detector/counts"] });
    Object.assign(sets, { "monitor_2/data": Int32Array.of(700, 800, 5), "sample/B/value": Float32Array.of(3) });
    Object.assign(sets, { "sample/Ts": Float32Array.of(1.5) }, values);
    for (const path of ["CAMEA/detector/counts", "sample/orientation_matrix", "start_time"])
      Reflect.deleteProperty(sets, path);
  },
});

describe("CAMEA's NICOS layout", () => {
  it("has its own monitor and environment, and warns once that it is untried", async () => {
    const data = await load(nicos(), { ...nicos(), a3: 5 });
    expect(scanOf(data)).toMatchObject({ temperature: 1.5, field: 3, steps: [{ monitor: 700 }, { monitor: 800 }] });
    expect(messagesOf(data)).toMatch(/^the later NICOS layout of CAMEA .* never been tried on a real file[^\n]*$/);
  });

  it("gets from two reflections the orientation that the instrument got from them", async () => {
    const [later, earlier] = [scanOf(await load(nicos())).crystal, scanOf(await load(setting(ALIGNMENT))).crystal];
    expect([later.u, later.v]).toEqual([earlier.u, earlier.v]);
    expect(later.a3Zero).toBeWithin(0.01, earlier.a3Zero);
  });

  it("reads a single count, and a tank angle that is recorded at every step", async () => {
    const single = { data: new Int32Array(1024 * 104).fill(1), shape: [1024, 104] };
    expect(scanOf(await load(nicos({ "CAMEA/detector/data": single }))).steps.map(({ counts }) => counts[0])).toEqual([
      120,
    ]);
    const data = await load(nicos({ "CAMEA/analyzer/polar_angle": Float32Array.of(-40, -40) }));
    expect(scanOf(data).steps[0].a4).toBe(-40);
    expect(messagesOf(data)).toMatch(/without its offset of -24.5°/);
  });
});

describe("an unsound CAMEA file", async () => {
  const sound = await cameaFile({ ...SHORT, number: 9, a3: 40 });

  it.each([
    [{ name: "new.hdf", content: new Uint8Array() }, /empty, or still being written/],
    [{ name: "page.hdf", content: "<html>Not found</html>" }, /not an HDF5 file/],
    [setting({ "control/data": Int32Array.of(125_000, 0) }), /point 2: left out, as the monitor/],
    [nicos({ "sample/plane_vector_2": Float32Array.of(0, 1, 0) }), /must hold ten numbers/],
    [{ ...SHORT, countsAt: ({ analyser }) => (analyser ? 1 : 13) }, /first pixels hold 65 % of the counts/],
  ])("says what is wrong with it (%#)", async (scan, message) => {
    expect(messagesOf(await load(sound, scan))).toMatch(message);
  });

  it("survives being cut short or losing a stretch, and spoils no other", async () => {
    const { name, content } = await cameaFile(nicos({ "sample/unit_cell": Float32Array.of(6, 6, 11, 90, 90, 120) }));
    const damage = fc.tuple(fc.nat(content.length - 1), fc.constantFrom(0, 8, 64, 4096), fc.constantFrom(0, 255));
    await fc.assert(
      fc.asyncProperty(damage, async ([at, length, byte]) => {
        const damaged = length ? content.slice().fill(byte, at, at + length) : content.slice(0, at);
        const data = await load(sound, { name, content: damaged }).catch((error) => error);
        // A damaged cell may contradict the other file's, which is refused by name.
        if (data instanceof InputError) return expect(data.message).toMatch(/lattice|plane vector/);
        expect(data.files).toContain(sound.name);
        if (!data.files.includes(name)) expect(data.warnings.map(({ file }) => file)).toContain(name);
        const { points } = energyCut(data, [0, 0, 0], { radius: 9, energies: { from: 1, to: 4, step: 3 } });
        expect(points[0].intensity).toBeGreaterThan(0);
      }),
      { numRuns: 25, seed: 2 },
    );
  });
});
