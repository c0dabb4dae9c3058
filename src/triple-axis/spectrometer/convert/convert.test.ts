import { describe, expect, it } from "vitest";
import { Random } from "../../../physics/random.ts";
import { InputError } from "../../../text/errors.ts";
import { readSpectrometer } from "../read.ts";
import { convertSpectrometer } from "./convert.ts";

const lines = (text) => `${text.replaceAll(" ", "\n").replaceAll("%", " % ")}\n`;
const PAR = lines("3.354%DM 3.135%DA 30 35 12 -1 1 -1 2.662%KFIX 2%FX 9999 40 50 60 120 130 140 150");
const CFG = lines("0 4 8 0 6 9 1 0.5 2 3 1 2.5 10 0.2 20 18 0.3 16 10 220 200 120 65 0 0.005 0.8%(m-1) 0");

const SETTINGS = `mono_d 3.354 ana_d 3.135 mono_mosaic 30 ana_mosaic 35 sample_mosaic 12
  mono_scatter_sense 0 sample_scatter_sense 1 ana_scatter_sense 0 ki 2.662
  h_coll_mono 9999 h_coll_before_sample 40 h_coll_after_sample 50 h_coll_ana 60
  v_coll_mono 120 v_coll_before_sample 130 v_coll_after_sample 140 v_coll_ana 150
  pop_source_rect 0 pop_src_w 4 pop_src_h 8 use_guide 0 pop_guide_divh 6 pop_guide_divv 9
  pop_sample_cuboid 1 pop_sample_wq 0.5 pop_sample_wperpq 2 pop_sample_h 3 pop_det_rect 1 pop_det_w 2.5 pop_det_h 10
  pop_mono_thick 0.2 pop_mono_w 20 pop_mono_h 18 pop_ana_thick 0.3 pop_ana_w 16 pop_ana_h 10
  pop_dist_src_mono 220 pop_dist_mono_sample 200 pop_dist_sample_ana 120 pop_dist_ana_det 65
  pop_mono_use_curvh 0 pop_mono_curvh 77 pop_mono_use_curvv 2 pop_mono_curvv 200 pop_ana_use_curvh 2 pop_ana_curvh 125`;
const TAZ = `<?xml version="1.0"?>\n<taz><reso>\n${SETTINGS.replace(/\s*(\S+) (\S+)/g, "<$1>$2</$1>\n")}</reso></taz>`;

function convert(name, content, cfg) {
  const { text, losses } = convertSpectrometer({ name, content }, cfg && { name: "own.cfg", content: cfg });
  const said = losses.map(({ message }) => message).join("\n");
  return { file: readSpectrometer({ name: "own.yaml", content: text }), said };
}

describe("converting a spectrometer", () => {
  it("puts each of ResCal's numbers in its place and unit", () => {
    const { file, said } = convert("own.par", PAR, CFG);
    expect(file).toMatchObject({
      senses: [-1, 1, -1],
      fixed: "ef",
      collimation: ["open", 40, 50, 60],
      verticalCollimation: [120, 130, 140, 150],
      distances: [220, 200, 120, 65],
      monochromator: { dSpacing: 3.354, mosaic: 30, thickness: 0.2, width: 20, height: 18, verticalRadius: 200 },
      sample: { mosaic: 12, shape: "cuboid", depth: 0.5, width: 2, height: 3 },
      analyser: { dSpacing: 3.135, mosaic: 35, thickness: 0.3, width: 16, height: 10, horizontalRadius: 125 },
      detector: { width: 2.5, height: 10 },
    });
    expect(file.fixedEnergy).toBeWithin(0.01, 14.68);
    expect(file.source.width ** 2 / 12).toBeWithin(1e-5, 4 ** 2 / 16);
    expect(said).toMatch(/round source/);
  });

  it("gives the same spectrometer from Takin's file, but for the fixed energy", () => {
    const { file, said } = convert("own.taz", TAZ);
    expect(file).toEqual({ ...convert("own.par", PAR, CFG).file, fixed: undefined, fixedEnergy: undefined });
    expect(said).toMatch(/no fixed side \(it was saved at Ei = 14.68 meV/);
  });

  it("takes Takin's guide at its wavelength and its optimal focusing, and names unknown settings", () => {
    const changed = TAZ.replace("guide>0", "guide>1").replace("use_curvv>2", "use_curvv>1");
    const { file, said } = convert("own.taz", changed.replace("</reso>", "<novel>3</novel></reso>"));
    expect(file.collimation[0]).toBeWithin(0.01, 6 * 2.3603);
    expect(file.monochromator.verticalRadius).toBe("optimal");
    expect(said).toMatch(/only at 2.36 Å[^]*"novel" is unknown/);
  });

  it("reads files as Windows saves them", () => {
    const saved = (text) => Buffer.from(`\uFEFF\n${text.toUpperCase()}`.replaceAll("\n", "\r\n"), "utf16le");
    expect(convert("OWN.PAR", saved(PAR), saved(CFG))).toEqual(convert("own.par", PAR, CFG));
    expect(convert("OWN.TAZ", saved(TAZ))).toEqual(convert("own.taz", TAZ));
  });

  it.each([
    ["own.par", PAR.replace("\n35\n", "\n") + "1\n", /own.par:8: number 8 must be SA, but it is labelled "KFIX"/],
    ["own.par", PAR.replace("\n-1\n", "\n0\n"), /own.par:6: SM must be 1 for left/],
    ["own.par", PAR.replace("\n40\n", "\n-40\n"), /own.par:12: ALF2 gives -40 for collimation/],
    ["own.par", "3.354\n3.354\n", /own.par:2: .* ends after 2/],
    ["own.taz", TAZ.replace("</reso></taz>", ""), /own.taz:2: .*never closed/],
    ["own.taz", TAZ.replace(/<ana_d>.*/, ""), /lacks ana_d/],
    ["own.taz", TAZ.replace("<reso>", "<reso><algo>vio</algo>"), /time-of-flight/],
  ])("refuses a faulty %s (%#)", (name, content, message) => expect(() => convert(name, content)).toThrow(message));

  it("writes a file that reads back, or refuses with the file's name, whichever character is changed", () => {
    const random = new Random(3);
    const pick = (length) => Math.floor(random.next() * length);
    const mutate = (text, at = pick(text.length)) => text.slice(0, at) + "09-.e<>/% \n"[pick(11)] + text.slice(at + 1);
    for (let i = 0; i < 60; i++) {
      let outcome;
      try {
        outcome = i % 2 ? convert("own.taz", mutate(TAZ)) : convert("own.par", mutate(PAR), mutate(CFG));
      } catch (error) {
        outcome = error;
      }
      if (outcome instanceof InputError) expect(outcome.message).toMatch(/^own\.(par|cfg|taz)/);
      else expect(outcome.file.senses).toHaveLength(3);
    }
  });
});
