/**
 * The one owner of an output folder. It holds the folder's lock and lists what it writes, and so keeps three rules.
 *
 * 1. It replaces only its own, unchanged files. Any other that is in the way is moved aside, with a warning.
 * 2. It deletes only its own, unchanged figures and reports, and only when the data that they show are replaced.
 * 3. Data of earlier runs stay, as a later run may read them.
 */
import { existsSync, lstatSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describeProblem, type Problem } from "../../text/errors.ts";
import { digestOf, digestOfFile } from "../digest.ts";
import { AtomicFile, makeFolder, systemCause, unusedPath } from "../files.ts";
import { Lock } from "./lock.ts";
import { isUnchanged, Manifest, stampOf, type Entry } from "./manifest.ts";
import { removeUnfinished } from "./unfinished.ts";

const STATE_FOLDER = ".beamtime";
const MANIFEST_FILE = "files.jsonl";
/** Files that are not ours are moved to a new folder of this name. */
const REPLACED_FOLDER = "replaced";
/** These hold the folder for as long as they trace, so a second one is refused at once. */
const TRACING_COMMANDS = ["simulate", "series", "optimise"];
/** The others need it only for a moment, and wait their turn. Their lock is another, so `plot` works during a run. */
const PATIENCE_MS = 60_000;
/** A larger ray file is known by its size and time, as reading it once more would slow the run. */
const MAX_DIGESTED_BYTES = 2 ** 24;
const MAX_NAMES_SHOWN = 5;

export interface OutputFile extends Pick<Entry, "name" | "shows"> {
  readonly content: string | Uint8Array;
}

function listed(names: readonly string[]): string {
  const more = names.length - MAX_NAMES_SHOWN;
  return names.slice(0, MAX_NAMES_SHOWN).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export class OutputFolder {
  readonly path: string;
  readonly #command: string;
  readonly #lock: Lock;
  readonly #manifest: Manifest;
  /** The files that belong to this command's results. */
  readonly #current = new Set<string>();
  readonly #warnings: Problem[] = [];
  readonly #movedAside: string[] = [];
  readonly #renamed: string[] = [];
  readonly #outdated = new Set<string>();
  #replacedFolder: string | undefined;

  /** Makes and locks the folder, so that a run which could save nothing fails before it starts. */
  constructor(path: string, command: string) {
    const isTracing = TRACING_COMMANDS.includes(command);
    this.path = path;
    this.#command = command;
    let lock: Lock | undefined;
    try {
      const lockFile = join(path, STATE_FOLDER, isTracing ? "run.lock" : "write.lock");
      this.#lock = lock = new Lock(lockFile, command, isTracing ? 0 : PATIENCE_MS);
      this.#manifest = new Manifest(join(path, STATE_FOLDER, MANIFEST_FILE));
      this.#warnings.push(...removeUnfinished(path, lock.deadHolder));
    } catch (cause) {
      lock?.release();
      throw new Error(`cannot write to ${path}: ${systemCause(cause)}`, { cause });
    }
  }

  pathOf(name: string): string {
    return join(this.path, name);
  }

  /** Whether any of these real paths is that of a file which Beamtime wrote here. */
  holdsAnyOf(paths: Iterable<string>): boolean {
    const folder = realpathSync(this.path);
    return [...paths].some((path) => dirname(path) === folder && this.#manifest.get(basename(path)));
  }

  /** Writes a whole file and returns its path. */
  write({ name, content, shows }: OutputFile): string {
    const file = new AtomicFile(this.pathOf(name));
    file.append(content);
    this.#commit(file, { name, command: this.#command, digest: digestOf(content), shows });
    return file.path;
  }

  /** Adds to a file that grows with each run, and starts a new one with `header`. All that it holds is kept. */
  append(name: string, text: string, header: string): void {
    const path = this.pathOf(name);
    const content = Buffer.concat([existsSync(path) ? readFileSync(path) : Buffer.from(header), Buffer.from(text)]);
    const file = new AtomicFile(path);
    file.append(content);
    this.#commit(file, { name, command: this.#command, digest: digestOf(content), lasting: true }, false);
  }

  /** Gives its name to a large file that was written piece by piece at `pathOf(name)`. */
  commit(file: AtomicFile): void {
    const isSmall = statSync(file.temporary).size <= MAX_DIGESTED_BYTES;
    const identity = isSmall ? { digest: digestOfFile(file.temporary) } : { stamp: stampOf(file.temporary) };
    this.#commit(file, { name: basename(file.path), command: this.#command, ...identity });
  }

  /** Lists a file as ours if it still has the digest that the record of an earlier run gives. */
  adopt(name: string, digest: string | undefined): void {
    if (!this.#manifest.get(name) && digest !== undefined && digestOfFile(this.pathOf(name)) === digest)
      this.#manifest.add({ name, command: this.#command, digest });
  }

  /** Counts a file of an earlier run among this command's results. */
  keep(name: string): void {
    this.#current.add(name);
  }

  /** Deletes a file, but only one that we wrote and that nobody has changed. Says whether it is gone. */
  remove(name: string): boolean {
    if (this.#ownEntry(name)) rmSync(this.pathOf(name), { force: true });
    return !existsSync(this.pathOf(name));
  }

  /** Adds to what the user is told when the folder is closed. */
  warn(problem: Problem): void {
    this.#warnings.push(problem);
  }

  /** Warns of these figures if they are there but on no list, so that it is unknown which data they show. */
  warnOfUnlisted(figures: readonly string[]): void {
    for (const name of figures) if (!this.#manifest.get(name)) this.#outdated.add(name);
  }

  /** Warns, once for each, of what this command wrote here before but not this time. */
  warnOfLeftovers(isRelated: (name: string) => boolean = () => true): void {
    const leftovers = this.#manifest
      .all()
      .filter(
        ({ name, command, shows, lasting }) =>
          command === this.#command && !shows && !lasting && !this.#current.has(name),
      )
      .filter(({ name }) => isRelated(name) && existsSync(this.pathOf(name)));
    for (const entry of leftovers) this.#manifest.add({ ...entry, lasting: true });
    if (leftovers.length > 0)
      this.#warnings.push({
        file: this.path,
        message: `left from an earlier run, and no part of these results: ${listed(leftovers.map(({ name }) => name))}`,
      });
  }

  /** Releases the folder, and returns all that the user should be told about it. */
  close(): Problem[] {
    try {
      const isAlone = readdirSync(this.pathOf(STATE_FOLDER)).filter((name) => name.endsWith(".lock")).length === 1;
      if (isAlone && this.#lock.confirm()) this.#manifest.compact((name) => existsSync(this.pathOf(name)));
    } catch {
      // The list is only longer than it need be.
    }
    this.#lock.release();
    const outdated = [...this.#outdated].filter((name) => !this.#current.has(name) && existsSync(this.pathOf(name)));
    const notes: [readonly string[], string][] = [
      [this.#movedAside, `moved to ${this.#replacedFolder}, as Beamtime has no record of writing them as they are`],
      [this.#renamed, "another command's results were in the way, and are kept under new names"],
      [outdated, "not drawn again, and so older than the data beside them"],
    ];
    const told = notes.filter(([names]) => names.length > 0);
    return [
      ...this.#warnings,
      ...told.map(([names, what]) => ({ file: this.path, message: `${what}: ${listed(names)}` })),
    ];
  }

  /** Releases the folder after a failure, and adds to the error what happened to the user's files before it. */
  closeAfter(error: unknown): unknown {
    const warnings = this.close();
    if (error instanceof Error)
      error.message = [error.message, ...warnings.map((problem) => describeProblem(problem))].join("\n");
    return error;
  }

  #ownEntry(name: string): Entry | undefined {
    const entry = this.#manifest.get(name);
    return entry && isUnchanged(entry, this.pathOf(name)) ? entry : undefined;
  }

  #commit(file: AtomicFile, entry: Entry, replaces = true): void {
    try {
      if (!this.#lock.confirm()) throw new Error("another command has taken over the folder");
      this.#manifest.refresh();
      const isSame = entry.digest !== undefined && entry.digest === digestOfFile(file.path);
      if (replaces && !isSame) this.#makeRoom(entry);
      for (const { name } of isSame ? [] : this.#manifest.figuresOf(entry.name))
        if (!this.#current.has(name) && !this.remove(name)) this.#outdated.add(name);
      this.#manifest.add(entry);
    } catch (cause) {
      file.discard();
      throw new Error(`cannot write ${file.path}: ${systemCause(cause)}`, { cause });
    }
    file.commit();
    this.#current.add(entry.name);
  }

  /** Moves away whatever has this name, unless it is an earlier version of the same result. */
  #makeRoom({ name, shows }: Entry): void {
    const path = this.pathOf(name);
    const found = lstatSync(path, { throwIfNoEntry: false });
    if (!found || found.isDirectory()) return;
    const old = this.#ownEntry(name);
    if (!old) {
      this.#replacedFolder ??= unusedPath(this.pathOf(REPLACED_FOLDER));
      makeFolder(this.#replacedFolder);
      renameSync(path, unusedPath(join(this.#replacedFolder, name)));
      this.#movedAside.push(name);
      return;
    }
    const isRedrawn = shows !== undefined && shows.length > 0 && String(shows) === String(old.shows);
    if (old.command === this.#command || isRedrawn) return;
    const newPath = unusedPath(this.pathOf(`${old.command.replace(/\W/g, "-")}-${name}`));
    renameSync(path, newPath);
    this.#manifest.add({ ...old, name: basename(newPath), lasting: true });
    this.#renamed.push(basename(newPath));
  }
}

/** Owns a folder while `body` runs. Returns what that gave, and the warnings about the folder. */
export async function withOutputFolder<T>(
  path: string,
  command: string,
  body: (folder: OutputFolder) => Promise<T>,
): Promise<[T, Problem[]]> {
  const folder = new OutputFolder(path, command);
  try {
    return [await body(folder), folder.close()];
  } catch (error) {
    throw folder.closeAfter(error);
  }
}

export interface WriteOptions {
  readonly onWarning: (problem: Problem) => void;
  /** Picks out the earlier files of this command that could be taken for part of the new results. */
  readonly isRelated?: (name: string) => boolean;
}

/** Writes the files of a command that does not trace, in the order given, and returns their paths. */
export function writeFiles(
  path: string,
  command: string,
  files: Iterable<OutputFile>,
  options: WriteOptions,
): string[] {
  const folder = new OutputFolder(path, command);
  let paths: string[];
  try {
    paths = Array.from(files, (file) => folder.write(file));
    if (options.isRelated) folder.warnOfLeftovers(options.isRelated);
  } catch (error) {
    throw folder.closeAfter(error);
  }
  for (const warning of folder.close()) options.onWarning(warning);
  return paths;
}
