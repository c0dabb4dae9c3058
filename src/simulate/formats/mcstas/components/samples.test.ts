import { describe, expect, it } from "vitest";
import { instrumentText, mcstasProblems, runMcStas } from "../../../../../test/support/mcstas.ts";

// A pencil beam at 1.798 Å, and samples 10 m away.
const source = (dlambda) =>
  "COMPONENT src = Source_simple(xwidth=1e-4, yheight=1e-4, dist=10, focus_xw=1e-4, focus_yh=1e-4, " +
  `lambda0=1.798, dlambda=${dlambda}, flux=1e10) AT (0,0,0) ABSOLUTE`;
const PLACE = "AT (0,0,10) ABSOLUTE";
const PLATE = "xwidth=0.02, yheight=0.02, zdepth=0.001";
const counter = (name, when) =>
  `COMPONENT ${name} = PSD_monitor_4PI(radius=20, nx=1, ny=1, restore_neutron=1) WHEN (${when}) ${PLACE}`;

/** The shares of the beam that leave the samples unscattered, scattered once, and with the flag set. */
async function sharesOf(samples, { files = {}, flag = "0", trajectories = 4000, dlambda = 1e-4 } = {}) {
  const placed = [samples]
    .flat()
    .map((sample, k) => `COMPONENT s${k} = ${sample} ${PLACE} EXTEND %{ n += SCATTERED; flag = ${flag}; %}`);
  const after = [counter("direct", "n == 0"), counter("once", "n == 1"), counter("flagged", "flag")];
  const lines = [source(dlambda), counter("all", "n == 0"), ...placed, ...after];
  const text = instrumentText(lines.join("\n"), "USERVARS %{ int n; int flag; %}");
  const { totals } = await runMcStas(text, { files, trajectories });
  return { direct: totals.direct / totals.all, once: totals.once / totals.all, flagged: totals.flagged / totals.all };
}

const LINE = "# Vc 50\n# sigma_abs 0\n# sigma_inc 0\n# column_j 1\n# column_d 2\n# column_F2 3\n6 2 1\n";
/** Σ = λ²·d·j·F²/2v² of that line, in 1/cm. */
const LINE_SIGMA = (1.798 ** 2 * 2 * 6) / (2 * 50 ** 2);
const LIQUID = "# V_rho 0.01\n# sigma_coh 3\n# sigma_inc 1\n# sigma_abs 0\n# Temperature 300\n# classical 1\n";

describe("McStas's samples", () => {
  it("PowderN scatters by its table, and lets parameters replace the header", async () => {
    const files = { "a.laz": LINE };
    const plain = await sharesOf(`PowderN(reflections="a.laz", ${PLATE})`, { files });
    expect(plain.once).toBeWithin("2 %", 0.1 * LINE_SIGMA);
    const dark = await sharesOf(`PowderN(reflections="a.laz", ${PLATE}, sigma_abs=500, pack=0.5, barns=0)`, { files });
    expect(dark.direct).toBeWithin("0.1 %", Math.exp(-0.5));
  });

  it("a concentric pair of walls surrounds what stands between them", async () => {
    const wall = (concentric) =>
      `PowderN(radius=0.02, yheight=0.05, thickness=0.002, Vc=1, sigma_abs=1, concentric=${concentric})`;
    const inside = `Incoherent(${PLATE}, Vc=1, sigma_abs=3, sigma_inc=0, p_interact=0.5)`;
    expect((await sharesOf([wall(1), inside, wall(0)])).direct).toBeWithin("0.1 %", Math.exp(-0.7));
    expect((await sharesOf(wall(1))).direct).toBeWithin("0.1 %", Math.exp(-0.2));
  });

  it("Powder1 sends the arcs of its cone into d_phi, and no direct beam", async () => {
    const { direct, once } = await sharesOf(`Powder1(${PLATE}, d=2, j=6, F2=1, Vc=50, sigma_abs=0, d_phi=4)`);
    const arcs = (2 * Math.asin(Math.sin(Math.PI / 90) / Math.sin(2 * Math.asin(1.798 / 4)))) / Math.PI;
    expect(direct).toBe(0);
    expect(once).toBeWithin("2 %", 0.1 * LINE_SIGMA * arcs);
  });

  it("d_phi counts from the incident ray, not from the sample's level", async () => {
    const sample = `COMPONENT s = Powder1(${PLATE}, q=0.5, d_phi=2) ${PLACE} ROTATED (20,0,0) ABSOLUTE`;
    const frame = `COMPONENT level = Arm() ${PLACE} EXTEND %{ if (fabs(vy) > 40) ABSORB; %}`;
    const lines = [source(1e-4), sample, counter("all", "1"), frame, counter("inBand", "1")];
    const { totals } = await runMcStas(instrumentText(lines.join("\n")), { trajectories: 1000 });
    expect(totals.all).toBeGreaterThan(0);
    expect(totals.inBand).toBeWithin("0.1 %", totals.all);
  });

  it.each([
    ["focus_r=0.5", 2 * Math.PI * (1 - 1 / Math.hypot(1, 0.5))],
    ["focus_xw=1, focus_yh=0.5", 4 * Math.asin(Math.sin(Math.atan(0.5)) * Math.sin(Math.atan(0.25)))],
    ["focus_aw=30, focus_ah=60", Math.PI / 6],
  ])("Incoherent fills the solid angle of %s", async (focus, solidAngle) => {
    const sample = `Incoherent(${PLATE}, Vc=100, sigma_inc=1, sigma_abs=0, target_y=0.6, target_z=0.8, ${focus})`;
    const { once, flagged } = await sharesOf(sample, { flag: "vy > 0" });
    expect(once).toBeWithin("1.5 %", (1e-3 * solidAngle) / (4 * Math.PI));
    expect(flagged).toBeWithin("0.001 %", once);
  });

  it("V_sample loses no neutron to a second scattering", async () => {
    const { direct, once } = await sharesOf(
      "V_sample(radius=0.005, yheight=0.02, Vc=5, sigma_inc=5, sigma_abs=0, frac=0.5)",
    );
    expect(direct).toBeWithin("0.1 %", Math.exp(-1));
    expect(once).toBeWithin("0.1 %", 1 - Math.exp(-1));
  });

  it("Isotropic_Sqw tells coherent from incoherent scattering", async () => {
    const table = `${LIQUID}0 5 10\n0 0.1 0.2\n${"1 0.5 0\n".repeat(3)}`;
    const { once, flagged } = await sharesOf(`Isotropic_Sqw(${PLATE}, Sqw_coh="c.sqw", Sqw_inc="i.sqw", order=1)`, {
      files: { "c.sqw": table, "i.sqw": table },
      flag: "type == 'c'",
    });
    expect(once).toBeWithin("2 %", 0.004);
    expect(flagged / once).toBeWithin(0.03, 0.75);
  });

  it("Isotropic_Sqw gives a powder its whole Bragg cross section", async () => {
    const { once } = await sharesOf(`Isotropic_Sqw(${PLATE}, Sqw_coh="a.laz", order=1)`, { files: { "a.laz": LINE } });
    expect(once).toBeWithin("1 %", 1 - Math.exp(-0.1 * LINE_SIGMA));
  });

  it("Isotropic_Sqw absorbs on the way out after the last order", async () => {
    // The one line scatters by 2θ = 53°, so rays leave through the back of the plate, whose Σa·t is 1.
    const sample = `Isotropic_Sqw(${PLATE}, Sqw_coh="a.laz", sigma_abs=500, order=1)`;
    const { once } = await sharesOf(sample, { files: { "a.laz": LINE } });
    const secant = 1 / Math.cos(2 * Math.asin(1.798 / 4));
    // The mean of exp(−x − (1 − x)·sec 2θ) over the depth x, from 0 to 1.
    const survives = (Math.exp(-1) - Math.exp(-secant)) / (secant - 1);
    expect(once).toBeWithin("2 %", 0.1 * LINE_SIGMA * survives);
  });

  it("Isotropic_Sqw averages S(Q) over the sphere", async () => {
    const files = { "glass.qSq": `${LIQUID}0 0\n10 2\n` };
    const { once } = await sharesOf(`Isotropic_Sqw(${PLATE}, Sqw_coh="glass.qSq", sigma_inc=-1, order=1)`, { files });
    // S = Q/5, and the mean Q is 4k/3.
    expect(once).toBeWithin("1 %", (0.003 * (8 * Math.PI)) / (3 * 1.798 * 5));
  });

  it("Sans_spheres has the total cross section 3/2·φ·Δρ²·λ²·R", async () => {
    const sample = `Sans_spheres(${PLATE}, R=50, Phi=1e-3, Delta_rho=0.6, sigma_abs=0, focus_r=0.3)`;
    const { once } = await sharesOf(sample, { trajectories: 2e4 });
    expect(once).toBeWithin("5 %", 0.1 * 1.5e-3 * 6e10 ** 2 * 1.798e-8 ** 2 * 50e-8);
  });

  // With 2197 reflections, a tree finds those that are excited. Only (1 0 1) and its mate are strong.
  it.each([1, 6])("Single_crystal reflects its integrated intensity, with indices up to %d", async (most) => {
    const range = Array.from({ length: 2 * most + 1 }, (_, n) => n - most);
    const rows = range.flatMap((h) =>
      range.flatMap((k) => range.map((l) => `${h} ${k} ${l} ${k === 0 && h === l && h * h === 1 ? 1e-3 : 1e-12}`)),
    );
    const files = { "x.lau": `# column_h 1\n# column_k 2\n# column_l 3\n# column_F2 4 barn\n${rows.join("\n")}` };
    const sample = `Single_crystal(${PLATE}, reflections="x.lau", mosaic=140, ax=1.798, by=9, cz=1.798, order=1)`;
    const { once, flagged } = await sharesOf(sample, {
      files,
      flag: "vx < -2000 || vx > 2000",
      dlambda: 0.15,
      trajectories: 1e4,
    });
    // At 2θ = 90°, ∫Σ dλ = λ⁴·F²/(2v²·sin²θ).
    expect(once).toBeWithin("5 %", (0.1 * 1.798 ** 4 * 1e-3) / (1.798 ** 2 * 9) ** 2 / 0.3);
    expect(flagged).toBeGreaterThan(0.5 * once);
  });

  it("the copy of a wall takes its parameters, but not its EXTEND", async () => {
    const wall = `COMPONENT w = Incoherent(${PLATE}, Vc=1, sigma_abs=1, sigma_inc=0, p_interact=0.5) ${PLACE}`;
    const copy = "COMPONENT c = COPY(w) AT (0,0,11) ABSOLUTE";
    const lines = [source(1e-4), counter("all", "1"), wall, "EXTEND %{ p /= 2; %}", copy, counter("behind", "1")];
    const { totals } = await runMcStas(instrumentText(lines.join("\n")), { trajectories: 1000 });
    expect(totals.behind / totals.all).toBeWithin("0.1 %", Math.exp(-0.2) / 2);
  });

  it("names what it cannot honour", () => {
    const problems = (sample) => mcstasProblems(instrumentText(`${source(0.1)}\nCOMPONENT s = ${sample} ${PLACE}`));
    expect(problems("Incoherent(radius=0.01, f_QE=0.5)")).toMatch(/:3: .*f_QE=0.5 is not supported/);
    expect(problems("Incoherent(xwidth=0.01)")).toMatch(/needs a radius/);
  });
});
