import { describe, expect, it } from "vitest";
import { dataOf, IDEAL, messagesOf, scanFile } from "../../../../test/support/multiflexx.ts";
import { survivesMutation } from "../../../../test/support/mutate.ts";
import { DataSet } from "../../data-set.ts";
import { readCalibration } from "./calibration.ts";

/** A scan in the later layout, in which each count is the number of its column. */
function nicosScan({ detectors = 155, rows = [30, 31, 32], stt = -58 } = {}) {
  const channels = [...Array(detectors).keys()];
  return `### NICOS data file, created at 2024-02-01 10:00:00
# Sample_lattice : (5.0, 5.0, 4.0) A
# Sample_angles : (90.0, 90.0, 90.0) deg
# Sample_orient1 : (1, 0, 0)
# Sample_orient2 : (0, 0, 1)
# Sample_psi0 : 12.0 deg
# Ei_value : 6.0 meV
# Ts_value : 1.5 K
DATA_:
# sth stt mon1 ${channels.map((i) => `ch${i}`).join(" ")}
# deg deg cts ${channels.map(() => "cts").join(" ")}
${rows.map((sth) => `${sth} ${stt} 1000 ${channels.join(" ")}`).join("\n")}
### End of NICOS data file
`;
}
const read = (content, calibration = IDEAL) => DataSet.read([{ name: "run_00000007.dat", content }], { calibration });
const tableOf = (content) => readCalibration({ detectors: { name: "detectors.csv", content } });
const TABLE = "channel,angle,Ef,efficiency\n1,-4,3,0.5\n1,-4,5,1\n2,6,3,1\n2,6,5,0\n3,9,3,1\n3,9,5,2\n";

describe("the later MultiFLEXX layout", () => {
  it("gives counts, monitor and temperature, and says that it is untried", () => {
    const data = read(nicosScan());
    expect(data.points(4)[1]).toMatchObject({ a4: -93, counts: 5, monitor: 1000 });
    expect(data.slice(4)).toMatchObject({ ei: 6, ef: 2.5, temperature: 1.5 });
    expect(messagesOf(data)).toMatch(/^the later NICOS layout of MultiFLEXX .* never been tried on a real file[^\n]*$/);
  });

  // In MJOLNIR's frame Q has the azimuth ±θ − sth, the first vector −180° − psi0, and the second 90° less.
  it.each([-58, 58])("has MJOLNIR's orientation at a scattering angle of %d°", (stt) => {
    const { h, l } = read(nicosScan({ stt })).points(4)[15];
    const [ki, kf] = [6, 2.5].map((energy) => 0.694692 * Math.sqrt(energy));
    const radians = Math.PI / 180;
    const [along, across] = [ki - kf * Math.cos(stt * radians), kf * Math.sin(58 * radians)];
    const fromFirst = Math.sign(stt) * Math.atan2(along, across) + (192 - 30) * radians;
    const q = Math.hypot(along, across) / (2 * Math.PI);
    expect([h, l]).toEqual(
      [5 * q * Math.cos(fromFirst), -4 * q * Math.sin(fromFirst)].map((x) => expect.closeTo(x, 4)),
    );
  });

  it("reads alike in UTF-16, CRLF and upper case, and loses only a row that is cut short", () => {
    const saved = Buffer.from(`\ufeff${nicosScan().toUpperCase().replaceAll("\n", "\r\n")}`, "utf16le");
    expect(read(saved).points(0)).toEqual(read(nicosScan()).points(0));
    const short = read(nicosScan().slice(0, -100));
    expect(short.points(0)).toHaveLength(62);
    expect(short.warnings[1]).toMatchObject({ line: 14, message: expect.stringMatching(/^point 3: left out/) });
    expect(() => read(nicosScan({ detectors: 100 }))).toThrow(/:10: .*no column ch100.*detector table/);
  });

  it("survives mutation", () => {
    const calibration = tableOf(TABLE);
    survivesMutation(nicosScan({ detectors: 6 }), (text) => {
      const data = read(text, calibration);
      return data.slices.map(({ index }) => data.points(index));
    });
  });
});

describe("a detector table", () => {
  const seen = (data, slice) => data.points(slice).map(({ a4, corrected }) => [a4, corrected]);

  it("describes another back end in either layout", () => {
    const later = read(nicosScan({ detectors: 6, rows: [30], stt: 58 }), tableOf(TABLE));
    const text = scanFile({
      points: 1,
      countsAt: ({ channel, analyser }) => (channel * 5 + analyser) * (channel * 5 + analyser < 6),
    });
    const padded = tableOf(`${TABLE}0,0,0,0\n`);
    const earlier = dataOf([text.replace(/^flat:.*/m, "flat: 0 1 2 3 4 5 0")], { calibration: padded });
    for (const data of [later, earlier]) {
      expect(data.slices.map(({ ef }) => ef)).toEqual([5, 3]);
      expect(seen(data, 0).flat()).toEqual([54, 1, 67, 2.5]);
      expect(seen(data, 1).flat()).toEqual([54, 0, 64, 2, 67, 4]);
    }
    expect(() => dataOf([text], { calibration: padded })).toThrow(/160 counts instead of 7/);
    expect(() => dataOf([text]).with({ calibration: padded })).toThrow(/when the scans are read/);
  });

  it.each([
    [TABLE.replace("2,6,3", "1,6,3"), /^detectors.csv:4: .*listed twice/],
    [TABLE.replace("2,6,3", "2,6,0"), /^detectors.csv:4: .*final energy/],
    [TABLE.replace("2,6,3,1", "2,6"), /^detectors.csv:4: /],
    ["", /no live detector/],
  ])("names what is wrong with it (%#)", (text, message) => expect(() => tableOf(text)).toThrow(message));

  it("survives mutation", () => survivesMutation(TABLE, tableOf));
});
