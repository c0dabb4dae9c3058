import { describe, expect, it } from "vitest";
import { instrumentText, readMcStas, runMcStas, SOURCE } from "../../../test/support/mcstas.ts";
import { sigmas } from "../../../test/support/simulate.ts";
import { findModule } from "../catalogue.ts";
import { Beamline } from "../engine/beamline.ts";
import { countedBy } from "../engine/data-sets.ts";
import { filesInMemory } from "../engine/input-files.ts";
import { FEWEST_PLANNED_RAYS } from "../engine/sampler.ts";
import { usableCopiers } from "./priorities.ts";

const run = async (...components: string[]) =>
  (await runMcStas(instrumentText([SOURCE, ...components].join("\n")), { trajectories: FEWEST_PLANNED_RAYS })).result;
const counted = ({ stages }, name: string) => countedBy(stages.find((stage) => stage.name === name))[0];
const aimedShare = ({ sampling }) => Number(/"src"\) aims (\d+) %/.exec(sampling[0])[1]);

const EARLY =
  'COMPONENT early = PSD_monitor(xwidth=0.03, yheight=0.03, nx=30, ny=30, filename="e") AT (0,0,5) ABSOLUTE';
/** It passes a hundredth of the source's 1 n/s. */
const PINHOLE = "COMPONENT hole = Slit(xwidth=0.002, yheight=0.002) AT (0,0,10) ABSOLUTE";
const late = (name: string, z: number, when = "") =>
  `COMPONENT ${name} = L_monitor(xwidth=0.1, yheight=0.1, Lmin=1, Lmax=3, filename="${name}") ${when} AT (0,0,${z}) ABSOLUTE`;

describe("the plan for a McStas instrument", () => {
  it("serves the monitors at the end first, or all behind the last SPLIT, and keeps every rate", async () => {
    const stop = "COMPONENT stop = Beamstop(radius=0.0005) AT (0,0,10.2) ABSOLUTE";
    const forEnd = await run(EARLY, PINHOLE, late("late", 10.1), stop);
    const forBoth = await run("SPLIT 10 COMPONENT arm = Arm() AT (0,0,1) ABSOLUTE", EARLY, PINHOLE, late("late", 10.1));
    expect(aimedShare(forEnd)).toBeGreaterThan(aimedShare(forBoth) + 20);
    for (const result of [forEnd, forBoth]) {
      expect(sigmas(counted(result, "early"), 1)).toBeLessThan(4);
      expect(sigmas(counted(result, "late"), 0.01)).toBeLessThan(4);
    }
  });

  it("traces fewer source rays where it splits them, gives misses no copies, and keeps the rates of plain sampling", async () => {
    const text = instrumentText(
      [
        SOURCE,
        "COMPONENT sample = Incoherent(radius=0.003, yheight=0.01, order=1, p_interact=0.5) AT (0,0,10) ABSOLUTE",
        'COMPONENT side = PSD_monitor(xwidth=0.3, yheight=0.3, nx=40, ny=40, filename="s", restore_neutron=1) AT (0.2,0,10.2) ABSOLUTE',
      ].join("\n"),
    );
    // The last chunk is short, and its rays do not divide evenly.
    const trajectories = FEWEST_PLANNED_RAYS + 4001;
    const { result } = await runMcStas(text, { trajectories });
    const plain = (await runMcStas(text, { trajectories: FEWEST_PLANNED_RAYS - 1 })).result;
    const log = result.sampling.join(" ");
    const thinning = Number(/only 1 in (\d+) is traced/.exec(log)[1]);
    const copies = Number(/split in (\d+)/.exec(log)[1]);
    const [source, sample] = result.stages;
    expect(source.trajectories).toBe(Math.ceil(trajectories / thinning));
    expect(source.rate).toBeWithin("2 %", 1);
    expect(sample.trajectories).toBeLessThan(source.trajectories * copies);
    const [found, expected] = [result, plain].map((own) => counted(own, "side"));
    expect(found.error).toBeLessThan(expected.error);
    expect(sigmas({ ...found, error: Math.hypot(found.error, expected.error) }, expected.rate)).toBeLessThan(4);
  });

  it("keeps its copiers for SPLIT and for samples, however many components with WHEN come first", () => {
    const slit = (z: number) => `COMPONENT slit${z} = Slit(radius=0.1) WHEN (vx > 0) AT (0,0,${z}) ABSOLUTE`;
    const components = [
      SOURCE,
      late("sorted", 0.5, "WHEN (vx > 0)"),
      ...[1, 2, 3, 4].map(slit),
      "SPLIT COMPONENT crystal = Monochromator_flat() AT (0,0,5) ABSOLUTE",
      "COMPONENT sample = Incoherent(radius=0.01, yheight=0.01) AT (0,0,10) ABSOLUTE",
    ];
    const instrument = readMcStas(instrumentText(components.join("\n")));
    const beamline = new Beamline(instrument, { files: filesInMemory(), find: findModule });
    const names = usableCopiers(beamline).map(({ module }) => instrument.modules[module].name);
    expect(names).toEqual(["slit1", "slit2", "crystal", "sample"]);
  });
});
