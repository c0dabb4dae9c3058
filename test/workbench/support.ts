import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { describe, expect, onTestFinished } from "vitest";
import { splitWords } from "../../src/simulate/formats/vitess/shell-words.ts";
import { CLI, ROOT, runScript, type Files } from "../support/cli.ts";
import { CHROMIUM, startWorkbench } from "./launch.js";
import { borrowTab, PATIENCE, type Mode } from "./session.ts";

export { MODES, type Mode } from "./session.ts";

export function inChromium(name: string, body: () => void) {
  if (!CHROMIUM) process.stderr.write(`Skipped the tests of ${name}: Chromium is not on the PATH, or at CHROMIUM.\n`);
  describe.skipIf(!CHROMIUM)(name, body);
}

export const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout: PATIENCE, interval: 50 });
/** Chromium's elementary functions differ from Node's in the last digit. */
export const rounded = (text: unknown) =>
  String(text).replace(/\d+\.\d{7,}(e-\d+)?/g, (value) => Number(value).toPrecision(6));
export const example = (name: string) => readFileSync(join(ROOT, "examples", name), "utf8");

export async function serveFolder(folder: string): Promise<string> {
  const { address, stop } = await startWorkbench(CLI, folder);
  onTestFinished(stop);
  return address;
}

/**
 * A user at a view, with `files` in a folder and nothing in the browser's storage. The tab is one that earlier tests
 * used. A test that changes it for good, as `addInitScript` and `page.on` do, must ask for a private one.
 */
export async function visit(mode: Mode, view: string, files: Files = {}, { isPrivate = false } = {}) {
  const { page, folder, address, requests } = await borrowTab(mode, files, isPrivate);
  await page.goto(`${address}#${view}`);
  return userAt(page, { mode, folder, requests });
}

export type User = ReturnType<typeof userAt>;

/** The same user at a further tab of the same browser. */
export async function secondTab(first: User): Promise<User> {
  const page = await first.page.context().newPage();
  await page.goto(first.page.url());
  return userAt(page, first);
}

function userAt(page: Page, { mode, folder, requests }: { mode: Mode; folder: string; requests: string[] }) {
  const role = (kind: Parameters<typeof page.getByRole>[0], name?: string | RegExp) =>
    page.getByRole(kind, { name, exact: true });
  const press = (name: string | RegExp) => role("button", name).click();
  const field = (label: string) =>
    page
      .getByLabel(new RegExp(`^${label}( |$)`))
      .and(page.locator("input, select, button"))
      .filter({ visible: true })
      .first();
  const settled = () => page.locator('main:not([hidden]) .workspace[aria-busy="false"]').waitFor();
  async function menu(name: string, item: string) {
    await press(name);
    await role("menuitem", item).click();
  }

  async function commandText() {
    if (!(await role("region", "Command").isVisible())) await press("Command line");
    return (await role("region", "Command").textContent())!;
  }

  return {
    mode,
    page,
    folder,
    requests,
    role,
    press,
    field,
    menu,
    settled,
    tab: (name: string) => role("tab", name).click(),
    rows: (name: string) =>
      role("table", name)
        .locator("tbody tr")
        .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent!))),

    /** Answers the open file dialog with a file of the folder. On a static site, `beside` is handed over with it. */
    async choose(name: string, ...beside: string[]) {
      const dialog = role("dialog");
      if (mode === "served") await dialog.getByRole("button", { name, exact: true }).click();
      else await dialog.locator("input[multiple]").setInputFiles([name, ...beside].map((own) => join(folder, own)));
    },

    async drop(dropped: Record<string, string>) {
      const dataTransfer = await page.evaluateHandle((entries) => {
        const transfer = new DataTransfer();
        for (const [name, text] of entries) transfer.items.add(new File([text], name));
        return transfer;
      }, Object.entries(dropped));
      await page.locator("main:not([hidden]) .workspace").dispatchEvent("drop", { dataTransfer });
    },

    /** Drops files or folders of the test's folder, as a file manager would. */
    async dropFromDisk(...names: string[]) {
      await settled();
      const session = await page.context().newCDPSession(page);
      const data = { items: [], files: names.map((name) => join(folder, name)), dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"] as const)
        await session.send("Input.dispatchDragEvent", { type, x: 700, y: 400, data });
    },

    /** Sees a save through under the name that is offered, and returns what was written, by base name. */
    async saved(start: () => Promise<unknown>, ...names: string[]): Promise<Record<string, Buffer>> {
      if (mode === "static") {
        const [download] = await Promise.all([page.waitForEvent("download"), start()]);
        const [name, content] = [download.suggestedFilename(), readFileSync(await download.path())];
        const entries = Object.entries(name.endsWith(".zip") ? unzipSync(content) : { [name]: content });
        return Object.fromEntries(entries.map(([own, bytes]) => [own, Buffer.from(bytes)]));
      }
      await start();
      const dialog = role("dialog", /^Save (a file|\d+ files)/);
      const path = await dialog.getByRole("textbox").inputValue();
      await dialog.getByRole("button", { name: "Save" }).click();
      await role("status").filter({ hasText: "Saved" }).filter({ hasText: path }).waitFor();
      if (names.length === 0) return { [basename(path)]: readFileSync(join(folder, path)) };
      return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, path, name))]));
    },

    /** The arguments of the command that the view offers. */
    command: async () => splitWords(await commandText()).slice(1),

    /** Saves what the shown command needs, pastes it into a shell in the served folder, and returns its JSON. */
    async runCommand(moreFlags = "") {
      await settled();
      await commandText();
      const ready = page.getByText(/^It is ready to run/).filter({ visible: true });
      await ready.or(role("button", "Save what it needs")).waitFor();
      if (!(await ready.isVisible())) await press("Save what it needs");
      await ready.waitFor();
      const run = runScript(`${await commandText()} --json ${moreFlags}`, folder);
      expect(run.status, run.stderr).toBe(0);
      return JSON.parse(run.stdout);
    },
  };
}
