import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cameaData, cameaFile, CELL, MONITOR } from "../../../../test/support/camea.ts";
import { filesOf, messagesOf } from "../../../../test/support/multiflexx.ts";
import { InputError } from "../../../text/errors.ts";
import { scanSummaries } from "../../scan-summary.ts";

const SHORT = { steps: 2, binnings: [3], countsAt: () => 1 };
const SOUND = await cameaFile({ ...SHORT, number: 9 });
const changed = (change) => ({ ...SHORT, change });
const setting = (values) => changed((datasets) => Object.assign(datasets, values));
const scanOf = (data) => data.pixelSource.scans[0].scan;
const summaryOf = (data) => scanSummaries(data.pixelSource.scans)[0];

describe("a CAMEA file", () => {
  it("gives its crystal and what it covers", async () => {
    const data = await cameaData([SOUND]);
    expect([data.warnings, data.slices, Object.values(data.plane.cell)]).toEqual([[], [], CELL]);
    expect([data.axes.x, data.axes.y].map(String)).toEqual(["1,0,0", "0,1,0"]);
    expect(String(data)).toMatch(/n000009.hdf +6.800 +1.76 to 3.68 +-16.0 to -14.0 +-76.8 to -15.0 +10.00 .* 4,992$/);
    expect(() => data.cut([1, 0, 0], [2, 0, 0])).toThrow(/needs slices of one final energy/);
  });

  it("is summed by each calibration, less the noisy pixels of the finest", async () => {
    const file = await cameaFile({ steps: 2, binnings: [1, 8], countsAt: ({ tube }) => (tube ? 1 : 70_000) });
    const perPixel = 2 * (103 + 70_000);
    expect(summaryOf(await cameaData([file], { binning: 1 }))).toMatchObject({ pixels: 832, counts: 64 * perPixel });
    const usual = await cameaData([file], { binning: undefined });
    expect(summaryOf(usual)).toMatchObject({ pixels: 62 * 104, counts: 62 * perPixel });
    await expect(cameaData([file])).rejects.toThrow(/no calibration for a binning of 3; give --binning 1 or 8/);
  });

  it.each([
    [{}, MONITOR],
    [{ "control/mode": ["t"] }, 1.25 * MONITOR],
    [{ start_time: ["2019-01-01"] }, 1.25 * MONITOR],
  ])("with %j has a monitor of %d", async (values, monitor) => {
    expect(scanOf(await cameaData([setting(values)])).steps[1].monitor).toBe(monitor);
  });

  it("loses only its dead tubes, unsound pixels and unfinished steps", async () => {
    const data = await cameaData([
      {
        ...SHORT,
        steps: 3,
        change(datasets) {
          datasets["CAMEA/calib3/a4offset"].fill(NaN, 0, 24);
          datasets["CAMEA/calib3/amplitude"][30] = 0;
          datasets["CAMEA/calib3/boundaries"].data[101] = 2e9;
          datasets["sample/rotation_angle"] = Float32Array.of(0, 1);
          datasets.scancommand = ["sc a3 0 da3 1 np 9"];
        },
      },
    ]);
    expect(summaryOf(data)).toMatchObject({ steps: 2, pixels: 2496 - 26 });
    expect(messagesOf(data)).toMatch(
      /ends at point 3 of 9.*\n2 pixels left out.*\n.*dead: tubes 0\npoint 3: left out, as A3 or A4/,
    );
  });

  const hugeTable = { data: Float32Array.of(1), shape: [1], maxshape: [null], chunks: [1], declares: [1e9] };
  it.each([
    [changed((datasets) => delete datasets["CAMEA/detector/counts"]), /not a CAMEA scan/],
    [changed((datasets) => (datasets["CAMEA/detector/counts"].declares = [1e6, 1024, 104])), /limit of 5,000/],
    [setting({ "CAMEA/calib3/amplitude": hugeTable }), /declares 1,000,000,000 values, more than the limit of 2,496/],
    [setting({ "CAMEA/monochromator/energy": Float32Array.of(6, 7) }), /steps the incident energy/],
    [setting({ "sample/orientation_matrix": new Float32Array(9) }), /has an inverse/],
    [setting({ "control/preset": ["many"] }), /must hold numbers/],
    [{ name: "short.hdf", content: SOUND.content.subarray(0, 9000) }, /cut short, or still being written/],
    [filesOf([{ points: 2 }])[0], /it is from MultiFLEXX/],
    [{ ...SOUND, name: "copy.hdf" }, /given twice/],
  ])("is used beside one that is left out (%#)", async (other, message) => {
    const data = await cameaData([SOUND, other]);
    expect(data.files).toEqual([SOUND.name]);
    expect(messagesOf(data)).toMatch(message);
  });

  it("answers to its number", async () => {
    const data = await cameaData([SOUND, SHORT], { exclude: ["2"], a3Offset: { 9: 1 } });
    expect(data.files).toEqual([SOUND.name]);
    expect(summaryOf(data).a3Range[0]).toBeCloseTo(-15, 6);
  });

  it("survives damage to any of its bytes", async () => {
    const damage = fc.array(fc.tuple(fc.integer({ min: 8, max: 20_000 }), fc.nat(255)), {
      minLength: 9,
      maxLength: 40,
    });
    await fc.assert(
      fc.asyncProperty(damage, async (changes) => {
        const content = SOUND.content.slice();
        for (const [place, byte] of changes) content[place] = byte;
        const outcome = await cameaData([{ ...SOUND, content }]).then(String, (error) => error);
        return outcome instanceof InputError || (typeof outcome === "string" && !outcome.includes("NaN"));
      }),
      { numRuns: 25, seed: 1 },
    );
    expect(summaryOf(await cameaData([SOUND])).counts).toBe(4992);
  });
});
