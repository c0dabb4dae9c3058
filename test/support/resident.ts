// Runs the built command in a process that stays. Most of a short command's time goes into loading and compiling, and
// here that happens once. Named pipes carry the requests, because both a test and a shell can block on them.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, readSync, writeFileSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const CLI = fileURLToPath(new URL("../../dist/beamtime.js", import.meta.url));
const MAIN = fileURLToPath(new URL("resident-main.js", import.meta.url));

/** These read standard input or never end, so they always get a process of their own. */
const NEED_A_PROCESS = ["module", "ui"];
const LARGE_YOUNG_GENERATION = "--max-semi-space-size=64";
const HAS_NAMED_PIPES = process.platform !== "win32";

/** One process serves all the test files of a worker. */
const shared = globalThis as { residentCommand?: ReturnType<typeof start> };

/** Opening one end of a named pipe waits for the other, unless it is open for both purposes meanwhile. */
function openPipe(path: string) {
  execFileSync("mkfifo", [path]);
  const both = openSync(path, "r+");
  const ends = { reading: openSync(path, "r"), writing: openSync(path, "w") };
  closeSync(both);
  return ends;
}

function start() {
  const folder = mkdtempSync(join(tmpdir(), "beamtime-resident-"));
  const requests = openPipe(join(folder, "requests"));
  const replies = openPipe(join(folder, "replies"));
  const stdio = ["ignore", "ignore", openSync(join(folder, "crash"), "w"), requests.reading, replies.writing] as const;
  spawn(process.execPath, [LARGE_YOUNG_GENERATION, MAIN, CLI, folder], { stdio: [...stdio] }).unref();
  for (const descriptor of stdio.slice(2)) closeSync(descriptor as number);
  return { folder, requests: requests.writing, replies: replies.reading };
}

function inNewProcess(file: string, args: string[], cwd: string) {
  const options = { cwd, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [file, ...args], options);
  return { status, stdout, stderr };
}

function inResident(file: string, args: string[], cwd: string) {
  if (!HAS_NAMED_PIPES) return inNewProcess(file, args, cwd);
  const { folder, requests, replies } = (shared.residentCommand ??= start());
  const read = (name: string) => readFileSync(join(folder, name), "utf8");
  const write = (name: string, words: string[]) => writeFileSync(join(folder, name), `${words.join("\0")}\0`);
  const environment = Object.entries(process.env).map(([name, value]) => `${name}=${value}`);
  write("arguments", [resolve(cwd), file, ...args]);
  write("environment", environment);
  writeSync(requests, "\n");
  const reply = Buffer.alloc(16);
  if (readSync(replies, reply) === 0) {
    shared.residentCommand = undefined;
    throw new Error(`"${file} ${args.join(" ")}" ended the resident process: ${read("crash")}`);
  }
  return { status: parseInt(reply.toString()), stdout: read("stdout"), stderr: read("stderr") };
}

/** Runs the built command in a new process, with as many threads as there are cores. */
export const beamtimeProcess = (args: string[], cwd: string) => inNewProcess(CLI, args, cwd);

/** Runs the built command in the resident process, on one thread unless `--threads` asks for more. */
export const beamtimeResident = (args: string[], cwd: string) =>
  (NEED_A_PROCESS.includes(args[0]) ? inNewProcess : inResident)(CLI, args, cwd);

/** Runs a user's program in the resident process, where the built library is already loaded. */
export const runUserProgram = (file: string, cwd: string) => inResident(resolve(cwd, file), [], cwd);

const FRESH_FUNCTION = 'beamtime() { "$NODE" "$CLI" "$@"; }';

/** The folder `busy` is a lock: a command that starts while another runs, as in a pipe, gets its own process. */
const RESIDENT_FUNCTION = `beamtime() {
  case "$1" in ${NEED_A_PROCESS.join("|")}) "$NODE" "$CLI" "$@"; return;; esac
  mkdir "$RESIDENT/busy" 2> /dev/null || { "$NODE" "$CLI" "$@"; return; }
  printf '%s\\0' "$PWD" "$CLI" "$@" > "$RESIDENT/arguments"
  env -0 > "$RESIDENT/environment"
  echo >&3
  if read -r exit_code <&4
  then cat "$RESIDENT/stdout" || :; cat "$RESIDENT/stderr" >&2
  else exit_code=1; cat "$RESIDENT/crash" >&2
  fi
  rmdir "$RESIDENT/busy"
  return "$exit_code"
}`;

/** Runs a script in `sh` until a command fails. Its `beamtime` is the resident one, or else a new process each time. */
export function runScript(script: string, cwd: string, { isFresh = false } = {}) {
  const resident = HAS_NAMED_PIPES && !isFresh ? (shared.residentCommand ??= start()) : undefined;
  const result = spawnSync("sh", ["-ec", `${resident ? RESIDENT_FUNCTION : FRESH_FUNCTION}\n${script}`], {
    cwd,
    env: { ...process.env, NODE: process.execPath, CLI, RESIDENT: resident?.folder },
    stdio: ["pipe", "pipe", "pipe", ...(resident ? [resident.requests, resident.replies] : [])],
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  // The failure may have been the end of the resident process, which must not fail later tests too.
  if (resident && result.status !== 0) {
    shared.residentCommand = undefined;
    closeSync(resident.requests);
  }
  return result;
}
