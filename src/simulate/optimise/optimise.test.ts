import { describe, expect, it } from "vitest";
import { instrumentIn, SLIT } from "../../../test/support/optimise.ts";
import { readDocument } from "../formats/instrument.ts";
import { filesInMemory } from "../engine/input-files.ts";
import { writeDocument } from "../document/write.ts";
import { SINGLE_THREAD } from "../run/pool.ts";
import { Runner } from "../run/runner.ts";
import { simulate } from "../run/simulate.ts";
import { traceBatch } from "./batch.ts";
import { writeBestInstrument } from "./best-file.ts";
import { defineOptimisation } from "./define.ts";
import { optimise } from "./optimise.ts";

const MONOCHROMATOR = `beamtime: 1
gravity: false
parameters:
  R: 4 m # flatter than it should be
modules:
  - source:
      moderators: [{ width: 0.2 cm, height: 0.2 cm, temperature: 40 K, flux: 1e13 }]
      trajectories: 400
      minWavelength: 3.995 Å
      maxWavelength: 4.005 Å
      distance: 290 cm
      windowWidth: 0.5 cm
      windowHeight: 14 cm
  - monochromator:
      { x: 10 cm, wavelength: 4 Å, dSpacing: 3.355 Å, mosaic: 0.3°, verticalMosaic: 0.05°,
        width: 5 cm, height: 0.7 cm, rows: 21, focusing: cylinder, radius: R }
  - slit: { distance: 150 cm, width: 20 cm, height: 60 cm }
  - monitor1: { file: spot.dat, kind: z, min: -30, max: 30, bins: 300 }
optimise:
  minimise: width(spot)
  free:
    R: [0.6 m, 5 m]
  precision: 10 %
`;

const CHOPPER = `beamtime: 1
modules:
  - source:
      kind: short-pulse
      moderators: [{ width: 0.5 cm, height: 0.5 cm, temperature: 40 K, flux: 1e13, rise: 1 µs, decay: 5 µs }]
      frequency: 10 Hz
      trajectories: 300
      minWavelength: 3.9 Å
      maxWavelength: 4.1 Å
      distance: 5 m
      windowWidth: 0.5 cm
      windowHeight: 0.5 cm
  - chopper_disc:
      { speed: 1500 rpm, phase: -250°, radius: 30 cm, axle: below, windows: [{ height: 5 cm, width: 2.5° }] }
  - monitor1: { file: passed.dat, kind: lambda, min: 3, max: 5, bins: 1 }
optimise:
  maximise: total(passed)
  free:
    chopper_disc.phase: { min: -360°, max: 0° }
  precision: 5 %
`;

describe("an optimisation", () => {
  it("finds the radius 2·f·sin θ of a focusing monochromator, and its gain holds on new seeds", async () => {
    const result = await optimise(instrumentIn(MONOCHROMATOR));
    const focalLength = 1 / (1 / 3 + 1 / 1.5);
    expect(result.parameters[0].best).toBeWithin("2 %", (2 * focalLength * 4) / (2 * 3.355));

    const text = writeBestInstrument(result);
    expect(text).toBe(MONOCHROMATOR.replace("R: 4 m", `R: ${result.parameters[0].best} m`));
    const widthIn = async (content: string) => {
      const [{ x, values }] = (await simulate(instrumentIn(content), { seed: 77, trajectories: 20_000 })).outputs;
      const moment = (n: number) => values.reduce((sum, own, i) => sum + own * x.centres[i] ** n, 0);
      return Math.sqrt(moment(2) / moment(0) - (moment(1) / moment(0)) ** 2);
    };
    const { ratio } = result.check!;
    expect(ratio!.error / ratio!.value).toBeLessThan(0.03);
    expect((await widthIn(text)) / (await widthIn(MONOCHROMATOR))).toBeWithin(4 * ratio!.error, ratio!.value);
  });

  it("finds a chopper's phase, though the start and most others pass nothing", async () => {
    const { parameters, history, check, succeeded } = await optimise(instrumentIn(CHOPPER));
    const flightTime = (5 * 4) / 3956;
    expect(parameters[0].best).toBeWithin(0.3, -360 * 25 * flightTime);
    expect(history[0].bad).toBeGreaterThan(4);
    expect([succeeded, check!.start!.value, check!.ratio]).toEqual([true, 0, undefined]);
  });

  it("gives a candidate the same outcome however its batch is cut, and fails one that cannot be built", async () => {
    const files = filesInMemory();
    const section = { maximise: "total(after)", free: [{ path: "w" }] };
    const optimisation = defineOptimisation(instrumentIn(SLIT), files, { section });
    const candidates = [1, 2, 9].map((w) => ({ values: [w], seed: 5, pilot: 0 }));
    const trace = (only: number[]) =>
      traceBatch(
        optimisation,
        { trajectories: 2 ** 17, candidates },
        { files, runner: new Runner(SINGLE_THREAD), only },
      );
    const all = await trace([0, 1, 2]);
    const part = await trace([1]);
    expect(all.map(({ status }) => status)).toEqual(["done", "done", "failed"]);
    expect(part.map(({ status }) => status)).toEqual(["waiting", "done", "waiting"]);
    expect(part[1].monitors).toEqual(all[1].monitors);
    // Both had the same rays, and the plan for the narrow slit does not bias the wide one.
    const [before, after] = all[1].monitors.map(({ total }) => total);
    expect(all[0].monitors[0].total).toEqual(before);
    expect(after.value).toBeWithin("2 %", (before.value * 2) / 16);
  });
});

describe("an optimise section", () => {
  const refusal = (section: string) => () =>
    defineOptimisation(instrumentIn(`${SLIT}optimise:\n${section}`), filesInMemory());
  const merit = "  maximise: total(after)\n";
  const free = "  free: { w: [1, 3] }\n";

  it.each([
    [`  maximise: 2 * w\n${free}`, /:18: the figure of merit "2 \* w" names no monitor/],
    [`  maximise: total(aftr)\n${free}`, /:18: .*no monitor "aftr"/],
    [`  maximise: after\n${free}`, /:18: .*is a monitor; write total\(after\)/],
    [`  maximise: transfer(after)\n${free}`, /:18: .*has no transfer/],
    [`  maximise: total(after) + w\n${free}`, /:18: .*adds a frequency and a length/],
    [`${merit}  minimise: width(after)\n${free}`, /:19: give either/],
    [`  maximize: total(after)\n${free}`, /:18: "maximize" is not known here; did you mean "maximise"/],
    [free, /:17: there is no figure of merit/],
    [merit, /:17: nothing is free/],
    [`${merit}  free: { w: [2, 20 mm] }`, /:19: the bounds of w are empty/],
    [`${merit}  free: { w: [1, 9] }`, /:19: the max of w must be/],
    [`${merit}  free: { w: [1, 2 s] }`, /:19: the max of w is "2 s"/],
    [`${merit}  free: { w: { min: 1, max: 2, start: 3 } }`, /:19: the start of w, 3 cm, is not within/],
    [`${merit}  free: { slit.height: }`, /:19: slit.height needs a min/],
    [`${merit}  free: { slit.height: [1, 2], 3.height: [1, 2] }`, /:19: "3.height" is free twice/],
    [`${merit}  free: { seed: [1, 9] }`, /:19: "seed" is a setting of the run/],
    [`${merit}${free}  constraints:\n    - w > 0 cm\n    - w > 5 cm`, /:22: no values .* meet "w > 5 cm"/],
    [`${merit}${free}  constraints: [w > 2.5 cm, w < 2 cm]`, /:20: no values .* meet all of/],
    [`${merit}${free}  constraints: w == 2 cm`, /:20: .*cannot hit an exact value/],
    [`${merit}${free}  precision: 80 %`, /:20: "precision" must be/],
  ])("is refused before the first run: %j", (section, message) => {
    expect(refusal(section)).toThrow(message);
  });

  it("is written as it was read, and anew with the same meaning", () => {
    const content = `${SLIT}Optimise:\n${merit}  FREE:\n    w: 1:3 # wide\n    slit.height:\n  constraints: max(w, 1 cm) < 2 cm\n`;
    const document = readDocument({ name: "test.yaml", content: content.replaceAll("\n", "\r\n") });
    expect(document.errors).toEqual([]);
    expect(writeDocument(document)).toBe(content.replaceAll("\n", "\r\n"));
    const again = readDocument({ name: "test.yaml", content: writeDocument({ ...document, text: undefined }) });
    expect(again.optimise).toMatchObject({
      maximise: "total(after)",
      free: [{ path: "w", min: "1", max: "3" }, { path: "slit.height" }],
      constraints: [{ condition: "max(w, 1 cm) < 2 cm" }],
    });
  });
});
