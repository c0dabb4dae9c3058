// The process behind resident.ts. For each line on descriptor 3 it runs the built command or a program once, and
// answers with the exit code on descriptor 4. All else passes through files in the folder that it is given.
import { once } from "node:events";
import { readFileSync, readSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import os from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const REQUESTS = 3;
const REPLIES = 4;
const [cli, folder] = process.argv.slice(2);

// Other tests keep the other cores busy, so a thread that was not asked for would only add the cost of starting it.
os.availableParallelism = () => 1;
syncBuiltinESMExports();
const { runProgram } = await import(new URL("../../dist/program.js", import.meta.url));

const wordsIn = (name) => readFileSync(join(folder, name), "utf8").split("\0").slice(0, -1);

/** Collects what is written to a stream from now on. */
function capture(stream) {
  const chunks = [];
  stream.write = (chunk, ...rest) => {
    chunks.push(Buffer.from(chunk));
    if (typeof rest.at(-1) === "function") process.nextTick(rest.at(-1));
    return true;
  };
  return chunks;
}

let filesRun = 0;

async function runFile(file) {
  // Node gives this code to a program that is still awaiting something when nothing is left to happen.
  const UNFINISHED = 13;
  process.exitCode = UNFINISHED;
  try {
    // A module is evaluated only once for each URL.
    await import(`${pathToFileURL(file)}?${filesRun++}`);
    if (process.exitCode === UNFINISHED) process.exitCode = 0;
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
}

async function serve() {
  const [cwd, file, ...args] = wordsIn("arguments");
  for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name);
  Object.assign(process.env, Object.fromEntries(wordsIn("environment").map((entry) => entry.split(/=(.*)/s))));
  process.chdir(cwd);
  process.argv = [process.execPath, file, ...args];
  process.exitCode = 0;
  const output = { stdout: capture(process.stdout), stderr: capture(process.stderr) };

  // As in a process of its own, the command is over when nothing is left to wait for. Then it cleans up.
  setImmediate(() => (file === cli ? runProgram(args) : runFile(file)));
  await once(process, "beforeExit");
  for (const cleanUp of process.listeners("exit")) cleanUp(process.exitCode);

  process.chdir(folder);
  for (const [name, chunks] of Object.entries(output)) writeFileSync(name, Buffer.concat(chunks));
  writeSync(REPLIES, `${process.exitCode}\n`);
}

async function serveAll() {
  // The requests end when the tests' process does.
  while (readSync(REQUESTS, Buffer.alloc(1)) > 0) await serve();
  rmSync(folder, { recursive: true });
}

void serveAll();
