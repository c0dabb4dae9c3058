import { expect, it } from "vitest";
import { entryOf } from "../support/nexus.ts";
import { FILES, open, pick } from "./simulate-support.ts";
import { eventually, inChromium, rounded, visit } from "./support.ts";

// The slit's width is limited by the constraint alone, since a wider slit always passes more.
const SLIT = FILES["line.yaml"].replace(
  / {2}- guide.*/,
  "  - slit: { distance: 10, width: 1, height: 3 }\n    name: gap",
);
const files = { ...FILES, "line.yaml": SLIT.replace("2e4", "2000") };

inChromium("optimising in the Simulate view", () => {
  it("finds what the shown command finds, and takes the best values as one step of undo", async () => {
    const user = await visit("served", "simulate", files);
    const fault = (text: RegExp) => user.page.locator(".optimisation .problem", { hasText: text }).waitFor();
    await open(user, "line.yaml");
    await user.tab("Optimise");
    await user.settled();
    await user.press("Free a parameter");
    await user.field("Free parameter 1").fill("gap.width");
    await user.field("Min of").fill("5 mm");
    await user.field("Max of").fill("2 mm");
    await fault(/bounds of gap.width are empty/);
    await user.field("Max of").fill("2.5 cm");
    await user.field("Figure of merit").fill("total(lamda)");
    await fault(/no monitor "lamda"/);
    await user.field("Measures for figure of merit").selectOption("total(lambda)");
    await user.press("Add a constraint");
    await user.field("Constraint 1").fill("gap.width < 2 cm");
    await user.field("Most runs").fill("40");
    await pick(user, /gap/);
    await user.role("textbox", "Name").fill("jaws");
    expect(await user.field("Free parameter 1").inputValue()).toBe("jaws.width");
    expect(await user.field("Constraint 1").inputValue()).toBe("jaws.width < 2 cm");

    await user.press("Start the search");
    await user.page.getByText(/The gain is .* ± /).waitFor();
    await user.role("img", "History").waitFor();
    const [[, start, best]] = await user.rows("Best values");
    expect(start).toBe("1");
    expect(Number(best)).toBeGreaterThan(1.8);
    expect(Number(best)).toBeLessThanOrEqual(2);
    const saved = await user.saved(
      () => user.menu("Save", "Best instrument, history and report"),
      ...["optimisation.json", "best.yaml", "spectrum.txt"],
    );
    expect(String(saved["best.yaml"])).toContain(`width: ${best} cm`);
    expect(String(saved["best.yaml"])).toContain("maximise: total(lambda)");
    const found = ({ parameters, check, runs }: Record<string, unknown>) =>
      rounded(JSON.stringify([parameters, check, runs]));
    expect(found(await user.runCommand("--threads 1 --no-plots"))).toBe(
      found(JSON.parse(String(saved["optimisation.json"]))),
    );
    const [nexus] = Object.values(await user.saved(() => user.menu("Save", "History as NeXus")));
    expect((await entryOf(nexus)).get("parameters/merit").value).toBe("total(lambda)");

    await user.press("Take the best values");
    await eventually(() => user.field("Width").inputValue()).toBe(`${best} cm`);
    expect(await user.page.getByText(/^Out of date/).count()).toBe(0);
    await user.press(/^Undo/);
    await eventually(() => user.field("Width").inputValue()).toBe("1");
  });

  it("adds a column to a series that has been run, and gives it to the command", async () => {
    const scan = "scan:\n  vary:\n    slit.width: [1, 2]\n";
    const user = await visit("served", "simulate", { ...files, "line.yaml": files["line.yaml"] + scan });
    await open(user, "line.yaml");
    await user.tab("Series");
    await user.press("Start the series");
    await user.page.getByText("Done: 2 of 2 runs").waitFor();
    await user.press("Further column");
    await user.field("Column 1").fill("slit.width * slit.height / (1 cm)^2");
    await eventually(async () => (await user.rows("Runs")).map((row) => parseFloat(row.at(-1)!))).toEqual([3, 6]);
    expect(await user.command()).toContain("--column=column1=slit.width * slit.height / (1 cm)^2");
  });
});
