import { describe, expect, it } from "vitest";
import { instrumentText, runMcStas, SOURCE } from "../../../../../test/support/mcstas.ts";

async function listed(options: string, more = "") {
  const monitor = `Monitor_nD(xwidth=0.1, yheight=0.1, filename="a.dat", options="${options}"${more})`;
  const text = instrumentText(
    `${SOURCE} EXTEND %{ twice = 2 * vz; %}\nCOMPONENT a = ${monitor} AT (0,0,10) ABSOLUTE`,
    "USERVARS %{ double twice; %}",
  );
  const { result, totals } = await runMcStas(text, { trajectories: 4000 });
  const [name, bytes] = Object.entries(result.trajectoryFiles).find(([own]) => own.includes("_list")) ?? [];
  const lines = new TextDecoder().decode(bytes).trimEnd().split("\n");
  const rows = lines.filter((line) => !line.startsWith("#")).map((line) => line.split(" ").map(Number));
  return { name, rows, total: totals.a, header: lines.map((line) => line.trimEnd()) };
}

describe("a list of events", () => {
  it("has the rays within the limits, with their pixels, in McStas's units", async () => {
    const { name, rows, total, header } = await listed(
      "x limits=[-0.01 0.01] bins=4 y limits=[-0.005 0.005] bins=3, neutron pixel min=100 t lambda, list all neutrons",
    );
    expect(name).toBe("a_dat_list.p.x.y.n.id.t.L");
    expect(header).toContain(`# type: list(7, ${rows.length})`);
    expect(header).toContain("# variables: p x y n id t L");
    // The limits of y take half of the beam.
    expect(total).toBeWithin("5 %", 0.5);
    expect(rows.reduce((sum, [p]) => sum + p, 0)).toBeWithin(1e-6, total);
    for (const [, x, y, , pixel, t, lambda] of rows.slice(0, 100)) {
      expect(pixel).toBe(100 + Math.floor((x + 0.01) / 0.005) + 4 * Math.floor((y + 0.005) / (0.01 / 3)));
      expect(t).toBeWithin("0.01 %", (10 * lambda) / 3956.034);
    }
  });

  it("ends after the number that is asked for, and can hold a user's variable", async () => {
    const { rows, header } = await listed("list=5 n vz user1", ', user1="twice"');
    expect(rows.map(([, n]) => n)).toEqual([0, 1, 2, 3, 4]);
    expect(header).toContain("# type: list(4, 5)");
    for (const [, , vz, twice] of rows) expect(twice).toBeWithin(1e-4, 2 * vz);
  });

  it("is left out with nowritefile", async () => {
    expect((await listed("list all x y", ", nowritefile=1")).name).toBeUndefined();
  });
});
