import { describe, expect, it } from "vitest";
import { instrumentText, mcstasProblems, readMcStas, runMcStas, SOURCE } from "../../../../test/support/mcstas.ts";

const initialising = (code: string) => instrumentText(SOURCE, `INITIALIZE %{ ${code} %}`);

describe("check", () => {
  it.each(["", "INITIALIZE %{ foo(); %}"])("lists the obstacles in options and EXTEND, also after %j", (section) => {
    const components = `${SOURCE}
      COMPONENT a = Mine() AT (0,0,1) ABSOLUTE EXTEND %{ bar(itsOwn); %}
      COMPONENT b = Monitor_nD(xwidth=1, yheight=1, options="x log") AT (0,0,1) ABSOLUTE
      COMPONENT c = Arm() AT (0,0,1) ABSOLUTE EXTEND %{ PROP_Z0; %}`;
    const said = mcstasProblems(instrumentText(components, section));
    for (const obstacle of [/:3: .*"Mine"/, /:3: .*"bar"/, /:4: .*"log"/, /:5: .*"PROP_Z0"/])
      expect(said).toMatch(obstacle);
    expect(said).not.toContain("itsOwn");
  });

  it("does not blame components for the values that a failed INITIALIZE has left", () => {
    const text = instrumentText(
      `${SOURCE}\nCOMPONENT m = Monitor_nD(xwidth=w, yheight=1 / w) AT (0,0,1) ABSOLUTE`,
      "DECLARE %{ double w; %} INITIALIZE %{ w = foo(); %}",
    );
    expect(mcstasProblems(text).split("\n")).toEqual([expect.stringContaining('"foo"')]);
  });

  it("says that the C neither sees nor sets the number of rays", () => {
    const { warnings } = readMcStas(initialising("if (mcget_ncount() < 1e7) mcset_ncount(1e7);"));
    expect(JSON.stringify(warnings)).toMatch(/gives 1e6[^]*has no effect.*--trajectories/);
    expect(mcstasProblems(instrumentText(`${SOURCE} EXTEND %{ p /= mcget_ncount(); %}`))).toMatch(/cannot use mcget/);
  });

  it("gives advice on a chopper in a steady beam that works", async () => {
    const disc = "DiskChopper(theta_0=36, radius=0.5, yheight=0.1, nu=10, nslit=1)";
    const text = instrumentText(
      `${SOURCE}\nCOMPONENT d = ${disc} AT (0,0,5) ABSOLUTE\nCOMPONENT m = Monitor() AT (0,0,6) ABSOLUTE`,
    );
    const { result } = await runMcStas(text, { trajectories: 100 });
    expect(JSON.stringify(result.warnings)).toContain("--set src.spreadTimes=true");
    const { totals } = await runMcStas(text, { overrides: { "src.spreadTimes": "true" } });
    expect(totals.m).toBeWithin("5 %", 0.1);
  });
});

it.each([
  ['double a[3] = {1, 2, 3}; memset(a, 0, 2 * sizeof(double)); printf("%g %g", a[1], a[2]);', "0 3"],
  [
    `char *s = strdup("a.b.c"); printf("%s %s %c%c", strchr(s, '.'), strrchr(s, '.'), toupper(*s), tolower('.'));`,
    ".b.c .c A.",
  ],
  [
    'printf("%g %g %ld %d %d", copysign(2, -1), exp2(3), lround(-2.5), isfinite(1), strncasecmp("Ab", "aBc", 2));',
    "-2 8 -3 1 0",
  ],
])("the C runs %s", (code, printed) => {
  expect(readMcStas(initialising(code)).modules[0].mcstas.log).toEqual([printed]);
});
