// Starts the system's Chromium and the local server, for the tests and the benchmark.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

/** The headless shell comes first: it has the same engine, without the cost of the windows and services around it. */
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** The browser that CHROMIUM names, or else the first on the PATH. */
export const CHROMIUM = (
  process.env.CHROMIUM
    ? [process.env.CHROMIUM]
    : NAMES.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
).find((path) => existsSync(path));

/**
 * Chromium loads its own address bar as web pages for every new context, and keeps a spare process ready. That costs
 * nearly as much as loading the workbench. This list replaces Playwright's, so it repeats those that affect pages.
 */
const UNUSED_FEATURES = [
  ...["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "InitialWebUI", "WebUIReloadButton"],
  ...["PreloadTopChromeWebUI", "SpareRendererForSitePerProcess", "RenderDocument", "Translate"],
  ...["PaintHolding", "MediaRouter", "OptimizationHints", "HttpsUpgrades", "ThirdPartyStoragePartitioning"],
  ...["AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose", "HttpsFirstBalancedModeAutoEnable"],
  ...["LensOverlay", "NetworkTimeServiceQuerying", "AimEnabled", "PreconnectToSearch"],
];

/** Without a graphics card, WebGL is drawn in software, and all else is quicker if it does not go through WebGL's driver. */
export const launchChromium = () =>
  chromium.launch({
    executablePath: CHROMIUM,
    args: [
      "--enable-unsafe-swiftshader",
      "--disable-gpu-compositing",
      "--disable-gpu-rasterization",
      `--disable-features=${UNUSED_FEATURES.join()}`,
    ],
  });

/** Ends a process when its input closes, which happens however its parent ends. */
const END_WITH_PARENT = 'data:text/javascript,process.stdin.on("end", () => process.exit()).resume().unref()';

/** Runs `beamtime ui` on a free port, until it is stopped or this process ends. */
export async function startWorkbench(cli, folder) {
  const server = spawn(process.execPath, ["--import", END_WITH_PARENT, cli, "ui", folder, "--port", "0", "--no-open"]);
  let complaints = "";
  server.stderr.on("data", (text) => (complaints += text));
  for await (const address of createInterface(server.stdout)) return { address, stop: () => void server.kill() };
  throw new Error(`beamtime ui printed no address: ${complaints}`);
}
