import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { MAX_TRANSFER_BYTES } from "../../src/text/workbench-protocol.ts";
import { beamtime, CLI, scratch } from "../support/cli.ts";
import { eventually, serveFolder } from "./support.ts";

/** Unlike `fetch`, this sends any Host or length that it is given, and the path as it stands. */
function send(url: string, { method = "GET", headers = {}, body = "" } = {}) {
  const { hostname, port, origin } = new URL(url);
  return new Promise<{ status?: number; text: string; headers: Record<string, unknown> }>((resolve, reject) => {
    const options = { hostname, port, path: url.slice(origin.length), method, headers, agent: false };
    request(options, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, text: (await response.toArray()).join("") }),
    )
      .on("error", reject)
      .end(body);
  });
}

async function served() {
  const top = scratch({
    "inside/a.txt": "alpha",
    "inside/sub/b.txt": "beta",
    "inside/.key": "secret",
    "outside/c.txt": "secret",
  });
  const address = await serveFolder(join(top, "inside"));
  const file = (path: string) => `${address}api/file?${new URLSearchParams({ path })}`;
  const put = (path: string, body: string, headers = {}) => send(file(path), { method: "PUT", body, headers });
  return { top, address, file, put };
}

describe("beamtime ui", () => {
  it("answers on loopback, and only with the token, a local Host and its own Origin", async () => {
    const { top, address, file, put } = await served();
    const { origin, hostname, port } = new URL(address);
    expect(hostname).toBe("127.0.0.1");
    expect(await send(address)).toMatchObject({ status: 200, text: expect.stringContaining("beamtime-folder") });
    for (const path of ["/", "/index.html", "/api/file?path=a.txt", `/${"0".repeat(36)}/api/file?path=a.txt`])
      expect((await send(origin + path)).status, path).toBe(403);

    const statusWith = async (headers: object) => (await send(file("a.txt"), { headers })).status;
    expect(await statusWith({ Host: `localhost:${port}`, Origin: `http://localhost:${port}` })).toBe(200);
    for (const Host of ["example.test", `127.0.0.1.example.test:${port}`]) expect(await statusWith({ Host })).toBe(403);
    for (const Origin of ["http://example.test", "http://127.0.0.1:1", "null"])
      expect(await statusWith({ Origin })).toBe(403);
    expect((await put("new.txt", "x", { Origin: "http://example.test" })).status).toBe(403);
    expect(existsSync(join(top, "inside", "new.txt"))).toBe(false);
  });

  it("reaches nothing hidden or outside its folder, by path or by link", async () => {
    const { top, address, file, put } = await served();
    const link = (target: string, name: string) => symlinkSync(join(top, target), join(top, "inside", name));
    link("outside", "door");
    link("outside/c.txt", "window");
    link("outside/unmade.txt", "dangling");
    link("inside/.key", "key");
    link("inside/sub", "shortcut");
    const barred = [
      "../outside/c.txt",
      "sub/../../outside/c.txt",
      "..\\outside\\c.txt",
      join(top, "outside", "c.txt"),
      "door/c.txt",
      "window",
      ".key",
      "key",
      "a.txt\0",
    ];
    for (const path of [...barred, "door/new.txt", "door/deeper/new.txt"]) {
      expect((await send(file(path))).status, path).toBe(403);
      expect((await put(path, "spoilt")).status, path).toBe(403);
    }
    expect((await put("dangling", "spoilt")).status).toBe(404);
    expect((await send(`${address}api/list?path=door`)).status).toBe(403);
    expect((await send(`${address}assets/..%2F..%2Fbeamtime.js`)).status).toBe(403);
    expect(readdirSync(join(top, "outside"))).toEqual(["c.txt"]);
    expect(readFileSync(join(top, "outside", "c.txt"), "utf8")).toBe("secret");

    const listed = JSON.parse((await send(`${address}api/list`)).text).map(({ name }: { name: string }) => name);
    expect(listed.sort()).toEqual(["a.txt", "shortcut", "sub"]);
    expect(await send(file("shortcut/b.txt"))).toMatchObject({
      text: "beta",
      headers: { "content-type": "application/octet-stream", "x-content-type-options": "nosniff" },
    });
  });

  it("replaces only the version that was read, and keeps its permissions", async () => {
    const { top, file, put } = await served();
    const path = join(top, "inside", "a.txt");
    chmodSync(path, 0o640);
    const { etag } = (await send(file("a.txt"))).headers;
    expect((await put("a.txt", "blind")).status).toBe(412);
    writeFileSync(path, "ALPHA");
    expect((await put("a.txt", "stale", { "If-Match": etag })).status).toBe(412);
    expect(readFileSync(path, "utf8")).toBe("ALPHA");
    expect((await put("a.txt", "mine", { "If-Match": (await send(file("a.txt"))).headers.etag })).status).toBe(204);
    expect([readFileSync(path, "utf8"), statSync(path).mode & 0o777]).toEqual(["mine", 0o640]);
    expect((await put("new/folder/d.txt", "delta")).status).toBe(204);
    expect(readdirSync(join(top, "inside", "new", "folder"))).toEqual(["d.txt"]);
  });

  it("refuses an upload past the limit before it has arrived, and a pipe before it blocks", async () => {
    const { top, file, put } = await served();
    expect(await put("large", "start", { "Content-Length": MAX_TRANSFER_BYTES + 1 })).toMatchObject({
      status: 413,
      text: expect.stringContaining("256 MB"),
    });
    expect(existsSync(join(top, "inside", "large"))).toBe(false);
    execFileSync("mkfifo", [join(top, "inside", "pipe")]);
    expect(await send(file("pipe"))).toMatchObject({ status: 400, text: "this is not an ordinary file" });
  });

  it.runIf(process.platform === "linux")("hands a browser a ticket that works once, and never the token", async () => {
    const folder = scratch({ "xdg-open": '#!/bin/sh\necho "$1" > "$0.part" && mv "$0.part" "$0.given"\n' });
    chmodSync(join(folder, "xdg-open"), 0o755);
    const env = { ...process.env, DISPLAY: ":99", PATH: `${folder}:${process.env.PATH}` };
    const server = spawn(process.execPath, [CLI, "ui", folder, "--port", "0"], { env });
    onTestFinished(() => void server.kill());
    const { pathname } = new URL(String(await once(server.stdout, "data")));
    await eventually(() => existsSync(join(folder, "xdg-open.given"))).toBe(true);
    const ticket = readFileSync(join(folder, "xdg-open.given"), "utf8").trim();
    expect(`${ticket}/`).not.toContain(pathname);
    expect(await send(ticket)).toMatchObject({ status: 303, headers: { location: pathname } });
    expect((await send(ticket)).status).toBe(403);
  });

  it("names a missing folder and a port that is taken", async () => {
    const { top, address } = await served();
    expect(beamtime(["ui", "nowhere", "--no-open"], top)).toMatchObject({
      status: 2,
      stderr: "error: nowhere: no such file or folder\n",
    });
    const taken = beamtime(["ui", "--port", new URL(address).port, "--no-open"], top);
    expect(taken).toMatchObject({ status: 2, stderr: expect.stringContaining("it is in use") });
  });
});
