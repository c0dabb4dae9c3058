// Keeps a browser tab and its servers open from test to test. A new tab costs a process, and must fetch and compile
// the workbench again; a used one has the compiled code at hand. All that a test can see is cleared in between.
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { getMimeType } from "hono/utils/mime";
import type { Browser } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { CLI, ROOT, writeFiles, type Files } from "../support/cli.ts";
import { launchChromium, startWorkbench } from "./launch.js";

export const MODES = ["served", "static"] as const;
export type Mode = (typeof MODES)[number];

/** Only a failure waits this long, so a loaded machine makes the tests slower and no less sure. */
export const PATIENCE = 60_000;
const VIEWPORT = { width: 1280, height: 720 };

/** These serve all the test files of a process, and end with it. */
const shared = globalThis as { workbenchBrowser?: Promise<Browser>; idleSession?: Session };

/** Hands out the build and nothing more, from a subfolder, as a facility's web server would. */
async function serveStatically() {
  const server = createServer(({ url = "" }, response) => {
    const name = url.replace(/^\/tools\/beamtime\//, "") || "index.html";
    try {
      const content = readFileSync(join(ROOT, "dist", "web", name));
      response.writeHead(200, { "Content-Type": getMimeType(name), "Cache-Control": "max-age=86400" }).end(content);
    } catch {
      response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found");
    }
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const { port } = server.address() as AddressInfo;
  return { address: `http://127.0.0.1:${port}/tools/beamtime/`, stop: () => void server.close() };
}

type Session = Awaited<ReturnType<typeof openSession>>;

async function openSession() {
  const browser = await (shared.workbenchBrowser ??= launchChromium());
  // Without a graphics card, every frame of the bar that moves while a view is busy would be drawn in software.
  const context = await browser.newContext({ viewport: VIEWPORT, reducedMotion: "reduce" });
  context.setDefaultTimeout(PATIENCE);
  const page = await context.newPage();
  return {
    context,
    page,
    devTools: await context.newCDPSession(page),
    folder: mkdtempSync(join(tmpdir(), "beamtime é ")),
    servers: {} as Partial<Record<Mode, { address: string; stop(): void }>>,
  };
}

/** Leaves one tab that shows nothing and remembers nothing, apart from its caches. */
async function clear({ context, page, devTools }: Session, address: string) {
  for (const other of context.pages()) if (other !== page) await other.close();
  await Promise.all([page.unrouteAll(), context.unrouteAll()]);
  // The server's "not found" ends the workbench and its threads. Unlike about:blank, it keeps the process and origin.
  await page.goto(`${address}assets/none`);
  await page.evaluate(() => sessionStorage.clear());
  await devTools.send("Storage.clearDataForOrigin", {
    origin: new URL(address).origin,
    storageTypes: "local_storage,indexeddb",
  });
  await devTools.send("Page.resetNavigationHistory");
  await page.setViewportSize(VIEWPORT);
  await page.emulateMedia({ colorScheme: "light" });
  await page.mouse.move(0, 0);
  await page.bringToFront();
}

async function close({ context, servers }: Session) {
  await context.close();
  for (const server of Object.values(servers)) server.stop();
}

/**
 * Lends the running test a tab with empty storage, a folder with `files`, and the workbench's address. The test fails
 * if the page throws or asks another host for anything. With `isPrivate`, the tab is new and is never lent again.
 */
export async function borrowTab(mode: Mode, files: Files, isPrivate: boolean) {
  const idle = isPrivate ? undefined : shared.idleSession;
  if (idle) shared.idleSession = undefined;
  const session = idle ?? (await openSession());
  const { context, page, folder, servers } = session;
  if (idle) mkdirSync(folder, { mode: 0o700 });
  writeFiles(folder, files);
  const { address } = (servers[mode] ??= await (mode === "served" ? startWorkbench(CLI, folder) : serveStatically()));

  const requests: string[] = [];
  const errors: string[] = [];
  const listeners = {
    request: (request) => requests.push(request.url()),
    weberror: (failure) => errors.push(failure.error().message),
    console: (line) => /Content.Security.Policy/i.test(line.text()) && errors.push(line.text()),
  };
  for (const [event, listener] of Object.entries(listeners)) context.on(event as never, listener);

  onTestFinished(async ({ task }) => {
    // A test that failed may still be acting on its page.
    const isReusable = !isPrivate && task.result?.state !== "fail" && !page.isClosed() && !shared.idleSession;
    await (isReusable ? clear(session, address) : close(session));
    for (const [event, listener] of Object.entries(listeners)) context.off(event as never, listener);
    rmSync(folder, { recursive: true, force: true });
    if (isReusable) shared.idleSession = session;
    expect(errors).toEqual([]);
    expect(requests.filter((url) => !url.replace(/^blob:/, "").startsWith(new URL(address).origin))).toEqual([]);
  });
  return { page, folder, address, requests };
}
