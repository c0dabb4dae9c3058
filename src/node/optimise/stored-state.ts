/** The state of an optimisation on disk, from which it goes on after a stop or a kill. */
import { existsSync, readFileSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildCandidate } from "../../simulate/optimise/batch.ts";
import { startOf, type Optimisation } from "../../simulate/optimise/optimisation.ts";
import type { OptimisationState } from "../../simulate/optimise/state.ts";
import { InputError } from "../../text/errors.ts";
import { VERSION } from "../../text/version.ts";
import { digestOf } from "../digest.ts";
import { writeAtomically } from "../files.ts";
import { removeUnfinished } from "../output/unfinished.ts";
import { fingerprintOf } from "../series/fingerprint.ts";
import type { Snapshot } from "../series/snapshot.ts";

const STATE_VERSION = 1;
const STATE_FILE = join(".optimise", "state.json");

interface Stored {
  readonly version: number;
  readonly beamtime: string;
  readonly fingerprint: string;
  readonly state: OptimisationState;
  readonly checksum: string;
}

/** A digest of all that decides the course of an optimisation. Comments and the lines of the file play no part. */
export function optimisationFingerprint(optimisation: Optimisation, inputs: Snapshot): string {
  const { instrument, free, goal, merit, constraints, precision, maxRuns, population, seed, trajectories } =
    optimisation;
  const batch = { trajectories, candidates: [{ values: startOf(optimisation), seed, pilot: 0 }] };
  const beamline = buildCandidate(optimisation, batch, 0, inputs);
  const digests = [...beamline.filesRead.values()].map(digestOf);
  // Two files may agree at the start, and yet differ in how their values follow the free parameters.
  const { document, overrides, files } = instrument.source ?? {};
  const expressions = [document?.parameters, document?.modules, document?.language && document.text, overrides, files];
  const conditions = constraints.map(({ condition }) => condition);
  const all = [
    fingerprintOf(beamline, digests),
    expressions,
    free,
    goal,
    merit,
    conditions,
    precision,
    maxRuns,
    population,
  ];
  return digestOf(JSON.stringify(all, (key, value: unknown) => (/^(lines?|help)$/.test(key) ? undefined : value)));
}

export function writeState(out: string, fingerprint: string, state: OptimisationState): void {
  const content = { version: STATE_VERSION, beamtime: VERSION, fingerprint, state };
  writeAtomically(join(out, STATE_FILE), JSON.stringify({ ...content, checksum: digestOf(JSON.stringify(content)) }));
}

function parsed(file: string): Partial<Stored> {
  try {
    return (JSON.parse(readFileSync(file, "utf8")) as Partial<Stored> | null) ?? {};
  } catch {
    return {};
  }
}

/** The state that the folder holds of this optimisation. Any other is set aside, and the warning says so. */
export function readState(out: string, fingerprint: string): { state?: OptimisationState; warning?: string } {
  const file = join(out, STATE_FILE);
  if (!existsSync(file)) return {};
  removeUnfinished(dirname(file));
  const { checksum, ...content } = parsed(file);
  if (Number(content.version) > STATE_VERSION)
    throw new InputError("a newer Beamtime wrote this; use that, or another output folder", { file });
  const isWhole = checksum === digestOf(JSON.stringify(content));
  if (isWhole && content.fingerprint === fingerprint) {
    const warning = `Beamtime ${content.beamtime} began this optimisation; --restart does it all with ${VERSION}`;
    return { state: content.state, ...(content.beamtime !== VERSION && { warning }) };
  }
  renameSync(file, `${file}.old`);
  const why = isWhole ? "is that of another instrument or other settings" : "is damaged";
  return { warning: `the stored state ${why}, so the optimisation begins anew; it is kept as ${STATE_FILE}.old` };
}
