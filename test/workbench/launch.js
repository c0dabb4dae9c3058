// Starts the system's Chromium and the local server, for the tests and the benchmark.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** The browser that CHROMIUM names, or else the first on the PATH. */
export const CHROMIUM = (
  process.env.CHROMIUM
    ? [process.env.CHROMIUM]
    : NAMES.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
).find((path) => existsSync(path));

/** WebGL is drawn in software where there is no graphics card. */
export const launchChromium = () =>
  chromium.launch({ executablePath: CHROMIUM, args: ["--enable-unsafe-swiftshader"] });

/** Runs `beamtime ui` on a free port. */
export async function startWorkbench(cli, folder) {
  const server = spawn(process.execPath, [cli, "ui", folder, "--port", "0", "--no-open"]);
  let complaints = "";
  server.stderr.on("data", (text) => (complaints += text));
  for await (const address of createInterface(server.stdout)) return { address, stop: () => void server.kill() };
  throw new Error(`beamtime ui printed no address: ${complaints}`);
}
