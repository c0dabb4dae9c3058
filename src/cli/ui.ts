import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { serveWorkbench, USUAL_PORT } from "../node/server/server.ts";
import { printWarning, wholeNumber } from "./options.ts";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

function openBrowser(address: string): void {
  const opener = OPENERS[process.platform] ?? "xdg-open";
  // Without a display, xdg-open would start a text browser in this terminal.
  if (opener === "xdg-open" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return;
  spawn(opener, [address], { stdio: "ignore", detached: true })
    .on("error", () => printWarning("no browser could be started; open the address yourself"))
    .unref();
}

async function run(folder: string, { port, open }: { port?: number; open: boolean }): Promise<void> {
  const site = fileURLToPath(new URL("web", import.meta.url));
  if (!existsSync(join(site, "index.html"))) throw new Error('the workbench is not built; run "npm run build"');
  const { address, ticket } = await serveWorkbench({ folder, site, port });
  console.log(address);
  console.error(`The workbench reads and writes files in ${resolve(folder)}. Ctrl-C stops it.`);
  if (open) openBrowser(ticket);
}

export function define(command: Command): void {
  command
    .argument("[dir]", "The folder whose files the workbench may read and write.", ".")
    .option(
      "--port <n>",
      `The port to listen on, or 0 for any free one. (default: the first free one from ${USUAL_PORT})`,
      wholeNumber(0, 65535),
    )
    .option("--no-open", "Prints the address, and opens no browser.")
    .action(run);
}
