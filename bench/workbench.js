// The workbench in Chromium: tracing beside the command line, and how quickly each view answers.
/* global document, requestAnimationFrame, CanvasRenderingContext2D, HTMLInputElement, PointerEvent */
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { CHROMIUM, launchChromium, startWorkbench } from "../test/workbench/launch.js";

const REPEATS = 3;
const TRAJECTORIES = 2e7;
const INSTRUMENT = `beamtime: 1
modules:
  - source:
      moderators: [{ width: 10, height: 10, temperature: 35, flux: 2e13 }]
      trajectories: ${TRAJECTORIES}
      minWavelength: 2
      maxWavelength: 10
      distance: 200
      windowWidth: 3
      windowHeight: 6
  - guide: { width: 3, height: 6, length: 3000, m: 2 }
  - monitor1D: { file: wavelength.dat, quantity: lambda, min: 2, max: 10, bins: 80 }
`;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** In the page: `painted(label)` resolves to the time at which the next drawing of that figure has reached the screen. */
function watchPainting() {
  let waiting = [];
  const { setTransform } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.setTransform = function (...matrix) {
    setTransform.apply(this, matrix);
    const due = waiting.filter(({ label }) => label === this.canvas.ariaLabel);
    waiting = waiting.filter((waiter) => !due.includes(waiter));
    // Drawing is deferred to the next frame, and a task set from within that frame runs after it.
    for (const { resolve } of due) requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
  };
  globalThis.painted = (label) => new Promise((resolve) => waiting.push({ label, resolve }));
}

/** Milliseconds from Start to the first picture and to the end, and the longest that the page did not answer. */
const timeRun = (page) =>
  page.evaluate(async () => {
    const button = document.querySelector("button.start");
    const start = performance.now();
    const picture = globalThis.painted("wavelength.dat");
    button.click();
    let [last, stall] = [start, 0];
    do {
      await new Promise((resolve) => setTimeout(resolve, 20));
      [stall, last] = [Math.max(stall, performance.now() - last - 20), performance.now()];
    } while (button.textContent.includes("Stop"));
    if (!document.querySelector(".run-status").textContent.startsWith("Done")) throw new Error("the run failed");
    return { picture: (await picture) - start, whole: last - start, stall };
  });

async function simulate(bench, page, folder) {
  const threads = availableParallelism();
  await page.getByRole("option", { name: "Instrument and run" }).click();
  await page.getByLabel("Threads").fill(String(threads));
  const example = await timeRun(page);

  await press(page, "File");
  await page.getByRole("menuitem", { name: "Open…" }).click();
  await press(page, "guide.yaml");
  await page.getByText("guide.yaml").waitFor();
  const [inPage, inCommand] = [[], []];
  for (let i = 0; i < REPEATS; i++) {
    const args = [bench.cli, "simulate", "guide.yaml", "--threads", String(threads), "--no-plots", "--json"];
    inCommand.push(JSON.parse((await bench.measure(args, { cwd: folder })).stdout).seconds);
    await page.reload();
    await page.locator('.workspace[aria-busy="false"]').waitFor();
    inPage.push(await timeRun(page));
  }
  const [pageSeconds, commandSeconds] = [median(inPage.map(({ whole }) => whole)) / 1000, median(inCommand)];
  const rate = (seconds) => (TRAJECTORIES / seconds / 1e6).toFixed(1);
  bench.row(
    `Tracing in Chromium, ${threads} threads`,
    `${rate(pageSeconds)} million/s from Start to Done; ${Math.round((100 * commandSeconds) / pageSeconds)} % of the command's ${rate(commandSeconds)} million/s of tracing alone`,
  );
  const first = median(inPage.map(({ picture }) => picture));
  bench.row(
    "First monitor picture",
    `${Math.round(first)} ms after Start; ${Math.round(example.picture)} ms in the example`,
  );
  bench.row("Longest stall of the page in a run", `${Math.round(Math.max(...inPage.map(({ stall }) => stall)))} ms`);
}

async function plan(bench, page) {
  await page.getByRole("link", { name: "Plan" }).click();
  await page.getByRole("button", { name: "Apply" }).first().waitFor();
  const times = await page.getByLabel("E centre").evaluate(async (input) => {
    const times = [];
    for (let step = 1; step <= 21; step++) {
      await new Promise((resolve) => setTimeout(resolve, 150));
      const [start, drawn] = [performance.now(), globalThis.painted("Lattice page")];
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(input, String(11 + step / 10));
      input.dispatchEvent(new Event("input", { bubbles: true }));
      times.push((await drawn) - start);
    }
    return times;
  });
  bench.row(
    "Planner redrawn after a change",
    `${Math.round(median(times))} ms; ${Math.round(Math.max(...times))} ms at worst`,
  );
}

async function reduce(bench, page) {
  await page.getByRole("link", { name: "Reduce" }).click();
  if (bench.shared) {
    for (const name of ["Open scans…", "mnf2", "Use this folder"]) await press(page, name);
    await page.getByText("8 scans, 20 slices").waitFor();
  }
  await page.getByRole("tab", { name: "Map and cut" }).click();
  // Without a line, a drag would draw one unless Shift is held.
  await page.keyboard.down("Shift");
  const map = page.getByRole("img", { name: "Map", exact: true });
  await map.hover();
  await page.mouse.down();
  const perSecond = await map.evaluate(async (canvas) => {
    const { x, y, width, height } = canvas.getBoundingClientRect();
    const [start, frames] = [performance.now(), 120];
    for (let frame = 0; frame < frames; frame++) {
      const [clientX, clientY] = [
        x + width / 2 + 40 * Math.cos(frame / 10),
        y + height / 2 + 40 * Math.sin(frame / 10),
      ];
      const drawn = globalThis.painted("Map");
      canvas.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY, bubbles: true }));
      await drawn;
    }
    return (1000 * frames) / (performance.now() - start);
  });
  bench.row(`Panning ${bench.shared ? "an MnF2" : "the example's"} map`, `${Math.round(perSecond)} frames/s`);
}

/** From a step of the slider to the new map on the screen, with the real CAMEA files if they are at hand. */
async function slide(bench, page) {
  await page.mouse.up();
  await page.keyboard.up("Shift");
  if (bench.shared) {
    await press(page, "Open scans…");
    await page.getByRole("tab", { name: "Workbench folder" }).click();
    for (const name of ["camea", "Use this folder"]) await press(page, name);
    await page.getByText("2 scans, CAMEA").waitFor();
  }
  await page.getByRole("tab", { name: "Energy window" }).click();
  await page.getByRole("img", { name: "Map of the window" }).waitFor();
  const times = await page.getByRole("slider", { name: "Energy transfer" }).evaluate(async (slider) => {
    const [start, step] = [slider.valueAsNumber, Number(slider.step)];
    const times = [];
    for (let move = 0; move < 21; move++) {
      await new Promise((resolve) => setTimeout(resolve, 150));
      const [before, drawn] = [performance.now(), globalThis.painted("Map of the window")];
      const place = start + step * [1, 2, 1, 0][move % 4];
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(slider, String(place));
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      times.push((await drawn) - before);
    }
    return times;
  });
  bench.row(
    `Energy slider on ${bench.shared ? "two CAMEA scans" : "the example"}`,
    `${Math.round(median(times))} ms to the new map; ${Math.round(Math.max(...times))} ms at worst`,
  );
}

export default async function workbench(bench) {
  if (!CHROMIUM) return bench.row("Workbench", "skipped: Chromium is not on the PATH");
  const folder = join(bench.scratch, "workbench");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "guide.yaml"), INSTRUMENT);
  if (bench.shared) cpSync(join(bench.shared, "data", "multiflexx"), folder, { recursive: true });
  // The files are copied one by one, since a copy of a read-only folder could not be removed.
  if (bench.shared) {
    const camea = join(bench.shared, "data", "camea");
    mkdirSync(join(folder, "camea"), { recursive: true });
    for (const name of readdirSync(camea)) cpSync(join(camea, name), join(folder, "camea", name));
  }

  const [server, browser] = [await startWorkbench(bench.cli, folder), await launchChromium()];
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.addInitScript(watchPainting);
    await page.goto(server.address);
    for (const part of [simulate, plan, reduce, slide]) await part(bench, page, folder);
  } finally {
    await browser.close();
    server.stop();
  }
}
