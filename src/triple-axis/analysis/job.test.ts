import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { spiceFile } from "../../../examples/soft-mode/spice-file.js";
import { analysisFigures } from "../../plot/scans/figures.ts";
import { InputError } from "../../text/errors.ts";
import { readOptions } from "../../text/options/index.ts";
import { analyseScans, readScansInputs } from "./job.ts";
import { formatListing, listScans } from "./listing.ts";
import { SCANS_OPTIONS } from "./options.ts";
import { formatAnalysis } from "./report.ts";
import { withNumbers } from "./scan-numbers.ts";
import { analysisTables } from "./tables.ts";

const KB = 0.0861733;
const gaussian = (d, fwhm) => (Math.exp(-4 * Math.LN2 * (d / fwhm) ** 2) * 0.939437) / fwhm;
const lorentzian = (d, fwhm) => fwhm / (2 * Math.PI) / (d * d + (fwhm * fwhm) / 4);

/** An energy scan of 41 points without noise. `columns` gives the counts, or whole columns, at an energy. */
function scan(columns, { from = 1, step = 0.25, ...conditions } = {}) {
  const rows = Array.from({ length: 41 }, (_, i) => {
    const e = from + i * step;
    const own = columns(e);
    const counted = typeof own === "number" ? { detector: Math.round(own) } : own;
    return { h: 0.5, k: 0.5, l: 1.5, e, ef: 14.7, monitor: 1000, time: 20, tsample: 10, ...conditions, ...counted };
  });
  return spiceFile(rows);
}
const peak =
  (centre, area = 20000) =>
  (e) =>
    500 + area * gaussian(e - centre, 1.5);

/** Runs the job on what a user would type. Files whose names start with `s` are the scans. */
function analyse(files, entries = {}) {
  const { values, failure } = readOptions(SCANS_OPTIONS, {
    monitor: entries.time ? "" : "1000",
    spurions: "off",
    ...entries,
  });
  if (failure) throw new InputError(failure);
  const names = Object.keys(files).filter((name) => name.startsWith("s"));
  return analyseScans(
    readScansInputs(names, values, (name) => ({ name, content: files[name] })),
    values,
  );
}

function expectFit({ fit }, expected) {
  expect(fit.whole.status).toBe("converged");
  for (const [name, value] of Object.entries(expected))
    expect(fit.parameters[name].value, name).toBeWithin("0.5 %", value);
}

describe("fits of scans", () => {
  it("find a Lorentzian on a quadratic background, per time", () => {
    const s = scan((e) => 30000 * lorentzian(e - 5, 1.2) + 2000 + 100 * (e - 6) + 40 * (e - 6) ** 2);
    const { curves } = analyse({ s }, { fit: "Lor", background: "quadratic", time: "10" });
    expectFit(curves[0], { area1: 15000, centre1: 5, fwhm1: 1.2, background: 1000, slope: 50, curvature: 20 });
  });

  it("give the Bose factor to the chosen peak, in loss and gain", () => {
    const mode = (e) => (8000 * (gaussian(e - 3, 1) - gaussian(e + 3, 1))) / (1 - Math.exp(-e / (KB * 30)));
    const counts = (e) => 400 + 20000 * gaussian(e, 0.8) + mode(e);
    const entries = { fit: "2g", bose: "2", fix: "center1=0" };
    const expected = { area1: 20000, area2: 8000, centre2: 3, fwhm2: 1 };
    expectFit(analyse({ s: scan(counts, { from: -5.125, tsample: 30 }) }, entries).curves[0], expected);
    expectFit(analyse({ s: scan(counts, { from: -5.125 }) }, { ...entries, temperature: "30" }).curves[0], expected);
  });

  it("hold a fixed parameter, and say when one ends on its bound", () => {
    const s = scan(peak(6));
    const { fit } = analyse({ s }, { fit: "g", fix: "width=2" }).curves[0];
    expect(fit.parameters.fwhm1).toMatchObject({ value: 2, error: undefined, fixed: true });
    expect(fit.whole).toMatchObject({ freedom: 38, isPoor: true });
    const bounded = analyse({ s }, { fit: "g", bound: "fwhm1=:1.2" });
    expect(bounded.curves[0].fit.whole.status).toBe("bound");
    expect(formatAnalysis(bounded)).not.toContain("±");
    expect(analysisFigures(bounded, { captions: false }).curves.notes).toMatchObject([{ warning: true }]);
  });

  it("keep polarisation channels apart, and can share a parameter between them", () => {
    const s = scan((e) => ({ detector_1: Math.round(peak(4)(e)), detector_2: Math.round(peak(7, 5000)(e)) }));
    const { curves } = analyse({ s }, { fit: "g", share: "fwhm" });
    expect(curves.map(({ label }) => label)).toEqual(["channel 1", "channel 2"]);
    expectFit(curves[0], { centre1: 4, area1: 20000 });
    expectFit(curves[1], { centre1: 7, area1: 5000 });
    expect(curves[1].fit.parameters.fwhm1).toEqual(curves[0].fit.parameters.fwhm1);
    expect(analyse({ s }, { channel: "2" }).curves).toMatchObject([{ channel: "2" }]);
    expect(() => analyse({ s }, { channel: "3" })).toThrow(/the channels are "1", "2"/);
  });

  it("need no cell or fixed energy", () => {
    const s = scan(peak(6))
      .replace(/# (latticeconstants|ubmatrix).*\n/g, "")
      .replace(" ef ", " xx ");
    expectFit(analyse({ s }, { fit: "g", spurions: "exclude" }).curves[0], { centre1: 6, area1: 20000 });
    expect(() => analyse({ s }, { harmonics: "300" })).toThrow(/^s: --harmonics needs the incident energy/);
  });

  it("see through a background that has a peak of its own", () => {
    const files = { s: scan((e) => peak(4)(e) + peak(6)(e)), can: scan((e) => 2 * peak(6)(e), { monitor: 2000 }) };
    expectFit(analyse(files, { fit: "g", subtract: "can" }).curves[0], { centre1: 4, area1: 20000, background: 500 });
  });

  it("can leave out the spurion at 2ki = 3kf, which a filter removes", () => {
    const s = scan((e) => peak(12)(e) + 4000 * gaussian(e - 1.25 * 14.7, 2), { from: 9.5, h: 0.2, k: 0.2, l: 1.2 });
    const [marked] = analyse({ s }, { fit: "g", spurions: "mark" }).curves;
    expect(marked.spurions.find(({ kind }) => kind === "energy-coincidence").x).toBeWithin(0.02, 18.375);
    expect(marked.fit.whole.isPoor).toBe(true);
    const cleaned = analyse({ s }, { fit: "g", spurions: "exclude" });
    expectFit(cleaned.curves[0], { centre1: 12, area1: 20000, background: 500 });
    expectFit(analyse({ s }, { fit: "g", skip: "15:20" }).curves[0], { centre1: 12, background: 500 });
    expect(analysisTables(cleaned)["_points.csv"]).toMatch(/^s,,18\.25,.*,true,,$/m);
    const tas = readFileSync("examples/spectrometers/thermal.yaml");
    const [filtered] = analyse({ s, tas }, { spurions: "mark", spectrometer: "tas" }).curves;
    expect(filtered.spurions.map(({ kind }) => kind)).not.toContain("energy-coincidence");
  });

  it.each([
    [{ fit: "gaussian,box" }, /"box" is no peak shape/],
    [{ fit: "g", fix: "height=1" }, /no parameter "height"; it has background, area1/],
    [{ fit: "g", fix: "centre" }, /must have the form centre1=2.5/],
    [{ fit: "g", fix: "centre=1", start: "Centre=2" }, /given two values/],
    [{ fit: "g", bound: "centre=4:2" }, /lower bound/],
    [{ fit: "g", bose: "2" }, /the fit has 1 peak/],
    [{ fit: "g", range: "20,30" }, /leave 0 points/],
    [{ fit: "g", share: "fwhm" }, /--share needs several curves/],
  ])("refuse %o", (entries, cause) => expect(() => analyse({ s: scan(peak(6)) }, entries)).toThrow(cause));

  it("read any typed text or refuse it, and write what they read", () => {
    const words = fc.constantFrom(
      "g",
      "2",
      "dho",
      "all",
      "centre1",
      "=",
      ":",
      ",",
      "-1.5",
      " ",
      "*",
      "__proto__",
      "1/3",
    );
    const texts = fc.array(words, { maxLength: 6 }).map((parts) => parts.join(""));
    const property = fc.property(
      fc.constantFrom("fit", "bose", "fix", "bound", "share", "range"),
      texts,
      (name, text) => {
        const { values, flags } = readOptions(SCANS_OPTIONS, { fit: "g", [name]: text });
        const written = flags.find((flag) => flag.startsWith(`--${name}=`))?.slice(name.length + 3);
        expect(readOptions(SCANS_OPTIONS, { fit: "g", [name]: written ?? "" }).values[name]).toEqual(values[name]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe("the monitor's correction", () => {
  it("equals the flux of all orders, integrated over the monochromator's bands", () => {
    // In wavelength, a Maxwellian flux is λ⁻⁵ exp(−E/kT), and the monitor's efficiency is proportional to λ.
    function counted(order, ei) {
      const centre = Math.sqrt(81.8042 / ei) / order;
      const band = Array.from({ length: 21 }, (_, i) => centre * (0.999 + i * 1e-4));
      return band.reduce((sum, l) => sum + l ** -4 * Math.exp(-81.8042 / l ** 2 / (KB * 330)) * centre * 1e-4, 0);
    }
    const { points } = analyse({ s: scan(() => 100) }, { harmonics: "330", reflectivities: "0.5,0.3" }).curves[0];
    for (const { x, intensity, error } of [points[0], points[40]]) {
      const [first, second, third] = [1, 2, 3].map((order) => counted(order, 14.7 + x));
      expect(intensity).toBeWithin("0.01 %", (100 * (first + 0.5 * second + 0.3 * third)) / first);
      expect(error).toBeWithin("0.01 %", intensity / 10);
    }
  });
});

describe("a run of scans", () => {
  const at = (h, more) => scan(peak(10 * h), { h, k: h, ...more });
  const files = { s1: at(0.7), s2: at(0.3), s3: at(0.5), s4: at(0.5, { time: 21 }) };

  it("is ordered by what changes, with its repeats added if that is asked for", () => {
    expect(() => analyse(files)).toThrow(/h is 0.3 against 0.7.*--overlay/);
    const analysis = analyse(files, { addRepeats: "true", fit: "g" });
    expect(analysis.curves.map(({ label, files }) => `${label}: ${files}`)).toEqual([
      "h = 0.3: s2",
      "h = 0.5: s3,s4",
      "h = 0.7: s1",
    ]);
    const [panel] = analysisFigures(structuredClone(analysis), { parameters: ["centre"] }).parameters.panels;
    expect([panel.x.label, panel.y.label]).toEqual(["(h, h, 1.5) (r.l.u.)", "centre1 (meV)"]);
    expect(panel.marks[0].y).toEqual([3, 5, 7].map((centre) => expect.closeTo(centre, 2)));
    expect(analysisTables(analysis)["_parameters.csv"]).toMatch(/^s3 \+ s4,,0\.5,converged,/m);
    expect(analyse(files, { against: "Q" }).run.values[0]).toBeWithin(
      1e-4,
      ((2 * Math.PI) / 3.905) * Math.hypot(0.3, 0.3, 1.5),
    );
  });

  it("is mapped with one cell for each position", () => {
    const [{ polygons, values }] = analysisFigures(analyse(files, { map: "true" }), { map: true }).map.panels[0].marks;
    expect(polygons).toHaveLength(3 * 41);
    const cell = polygons.findIndex(
      ([left, bottom, right, , , top]) => left < 0.5 && right > 0.5 && bottom < 5 && top > 5,
    );
    expect(polygons[cell].slice(0, 3)).toEqual([0.4, 4.875, 0.6].map((edge) => expect.closeTo(edge)));
    expect(values[cell]).toBe(Math.round(peak(5)(5)));
  });

  it("is listed, with other files named, and chosen by number", () => {
    const all = { ...files, "notes.txt": "Sample fell off." };
    const text = formatListing(listScans(Object.keys(all), (name) => ({ name, content: all[name] })));
    expect(text).toMatch(/^s1 +41 +e 1…11 +0\.7 +0\.7 +1\.5 +1…11 +Ef 14\.7 +10 /m);
    expect(text).toMatch(/4 scans, and 1 file skipped:\n {2}notes.txt:1: this is no triple-axis scan/);
    expect(withNumbers(["x9/a07.bt7", "exp7_scan0040.dat", "041"], [[40, 44]])).toEqual(["exp7_scan0040.dat", "041"]);
    expect(() => withNumbers(["a07.bt4"], [[4, 4]])).toThrow(/no file has the number 4/);
  });
});
