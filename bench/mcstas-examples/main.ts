/** Counts the McStas examples that pass `check`, that run, and that agree with their own `%Example` lines. */
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs, promisify } from "node:util";
import { instrumentOf } from "../../src/cli/instrument.ts";
import { prepareRun } from "../../src/node/simulate/run.ts";
import { InputError } from "../../src/text/errors.ts";
import { examplesIn, type Example, type Trial } from "./examples.ts";
import { verdictOn } from "./verdict.ts";

/** From the worst to the best. An example that `runs` promises no total. */
const STEPS = ["refused", "passes check", "differs", "too noisy", "runs", "agrees"] as const;
type Step = (typeof STEPS)[number];

interface Outcome {
  /** The last step that was reached. */
  readonly step: Step;
  readonly remark: string;
}

interface Printed {
  readonly monitors: readonly { readonly name: string; readonly total: number; readonly error: number }[];
}

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    "check-only": { type: "boolean" },
    "all-lines": { type: "boolean" },
    trajectories: { type: "string", default: "1e5" },
  },
});

/** Does what `beamtime check` does, but in this process. Unless `builds`, it only reads the instrument. */
function check(path: string, { settings }: Trial, builds: boolean): Outcome {
  try {
    const instrument = instrumentOf(path, { set: [...settings] });
    if (builds || instrument.modules.length === 0) prepareRun(instrument, {});
    return { step: "passes check", remark: "" };
  } catch (error) {
    if (!(error instanceof InputError)) return { step: "refused", remark: `a fault in Beamtime: ${String(error)}` };
    const [first, ...others] = error.problems;
    return { step: "refused", remark: first.message + (others.length > 0 ? ` (and ${others.length} more)` : "") };
  }
}

function compare({ monitors }: Printed, { expected }: Trial): Outcome {
  if (!expected) return { step: "runs", remark: "it has no %Example line" };
  const found = monitors.find(({ name }) => name === expected.monitor);
  if (!found) return { step: "differs", remark: `it has no monitor ${expected.monitor}` };
  const ratio = found.total / expected.total;
  const error = found.error / expected.total;
  const remark = `${expected.monitor}: ${ratio.toFixed(3)} ± ${error.toFixed(3)} of McStas's`;
  return { step: verdictOn(ratio, error), remark };
}

async function run(path: string, trial: Trial): Promise<Outcome> {
  const out = mkdtempSync(join(tmpdir(), "mcstas-example-"));
  const words = ["dist/beamtime.js", "simulate", path, ...trial.settings.map((own) => `--set=${own}`)];
  const options = ["--trajectories", flags.trajectories, "--threads", "1", "--out", out, "--no-plots", "--json"];
  try {
    const { stdout } = await promisify(execFile)(process.execPath, [...words, ...options], { maxBuffer: 2 ** 30 });
    return compare(JSON.parse(stdout) as Printed, trial);
  } catch (error) {
    const checked = check(path, trial, true);
    return { ...checked, remark: checked.remark || (String(error).trim().split("\n").at(-1) ?? "") };
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** An example gets as far as the worst of its trials. */
async function stepOf({ name, path, trials }: Example): Promise<Step> {
  let worst = STEPS.length - 1;
  for (const trial of flags["all-lines"] ? trials : trials.slice(0, 1)) {
    const onlyChecks = flags["check-only"] === true;
    const checked = check(path, trial, onlyChecks);
    const { step, remark } = checked.step === "refused" || onlyChecks ? checked : await run(path, trial);
    console.log(`${name.padEnd(36)} ${step.padEnd(13)} ${remark}`.trimEnd());
    worst = Math.min(worst, STEPS.indexOf(step));
  }
  return STEPS[worst];
}

const resources = process.env.MCSTAS;
if (!resources) {
  console.error("Set MCSTAS to McStas's resources, the folder that holds its examples and data.");
  process.exit(1);
}
const waiting = examplesIn(resources).filter(({ name }) => names.length === 0 || names.includes(name));
const steps: Step[] = [];

/** Each core takes one example after the other. */
async function work(): Promise<void> {
  for (let example = waiting.shift(); example; example = waiting.shift()) steps.push(await stepOf(example));
}
await Promise.all(Array.from({ length: availableParallelism() }, work));

const count = (step: Step): number => steps.filter((own) => own === step).length;
const passing = steps.length - count("refused");
console.log(`\nOf ${steps.length} examples, ${passing} pass check.`);
if (!flags["check-only"])
  console.log(
    `${passing - count("passes check")} run: ${count("agrees")} agree, ${count("differs")} differ, ` +
      `${count("too noisy")} are too noisy to tell, and ${count("runs")} have no %Example line.`,
  );
