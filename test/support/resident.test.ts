// Most tests of the command rely on the resident process, so it must not hide a failure or carry anything over.
import { describe, expect, it } from "vitest";
import { beamtime, beamtimeProcess, hasProgram, runScript, runUserProgram, scratch } from "./cli.ts";

describe("the resident process", () => {
  it("prints and ends as a new process does, after a failure too", () => {
    const folder = scratch({ "a b.yaml": "beamtime: 1\nmodules: [\n" });
    const commands = [["check", "a b.yaml", "--json"], ["--version"]];
    const results = commands.map((args) => beamtime(args, folder));
    expect(results.map(({ status }) => status)).toEqual([2, 0]);
    expect(results).toEqual(commands.map((args) => beamtimeProcess(args, folder)));
  });

  it.each([
    ["ends well", "await new Promise((resolve) => setTimeout(resolve));", 0],
    ["throws", 'throw new Error("no");', 1],
    ["fails later", "setTimeout(() => (process.exitCode = 3), 10);", 3],
    ["waits for ever", "await new Promise(() => {});", 13],
  ])("gives Node's exit code for a program that %s", (_, code, status) => {
    expect(runUserProgram("a.mjs", scratch({ "a.mjs": code })).status).toBe(status);
  });

  it.skipIf(!hasProgram("sh"))("passes a script its output and each command's exit code", () => {
    const script = 'beamtime modules slit | grep -c "^slit"; beamtime modules slot || echo "code $?"';
    expect(runScript(script, scratch())).toMatchObject({
      stdout: "1\ncode 2\n",
      stderr: expect.stringContaining('did you mean "slit"'),
    });
  });
});
