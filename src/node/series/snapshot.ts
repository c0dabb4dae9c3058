/** The input files of a series, each read once, so that editing one cannot change a series that is under way. */
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileName, type InputFiles } from "../../simulate/engine/input-files.ts";
import type { Instrument } from "../../simulate/engine/instrument.ts";
import type { LargeFile } from "../../simulate/engine/module.ts";
import { insideDirectory } from "../../simulate/series/substitution.ts";
import { InputError } from "../../text/errors.ts";
import { FilesOnDisk } from "../simulate/inputs.ts";
import { earlierRun, inputsOf, type RunInstrumentOptions } from "../simulate/run.ts";
import { digestOf, digestOfFile } from "../digest.ts";

type Folders = Pick<RunInstrumentOptions, "folder" | "out">;
type Earlier = ReturnType<typeof earlierRun>;

interface WholeFile {
  readonly name: string;
  readonly content: Uint8Array;
  readonly digest: string;
}

/** Too large to hold, so it stays where it is and must not change. */
interface TrajectoryFile {
  readonly path: string;
  readonly stamp: string;
  readonly digest: string;
}

export interface StoredSnapshot {
  /** By the names that instruments give; contents are in base 64. */
  readonly whole: readonly (readonly [asked: string, name: string, content: string])[];
  readonly large: readonly (readonly [asked: string, file: TrajectoryFile])[];
  readonly earlier: readonly (readonly [key: string, part: { inherited?: Earlier[0]; part?: Earlier[1] }])[];
  /** The real paths of all inputs, which no output may replace. */
  readonly used: readonly string[];
}

function stampOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  return `${status?.size} ${status?.mtimeMs}`;
}

export class Snapshot implements InputFiles {
  /** Knows the real paths of the inputs. */
  readonly disk: FilesOnDisk;
  readonly #whole = new Map<string, WholeFile>();
  readonly #large = new Map<string, TrajectoryFile>();
  readonly #earlier = new Map<string, StoredSnapshot["earlier"][number][1]>();
  readonly #folders: Folders;
  /** A parameter directory of another machine, which the instrument's folder stands for. */
  readonly #foreign: string;

  private constructor(disk: FilesOnDisk, folders: Folders = {}, foreign = "") {
    this.disk = disk;
    this.#folders = folders;
    this.#foreign = foreign;
  }

  /** Looks where `instrument` would, as files are asked for. */
  static of(instrument: Instrument, folders: Folders, directory = ""): Snapshot {
    return new Snapshot(inputsOf(instrument, folders), folders, existsSync(directory) ? "" : directory);
  }

  static restore({ whole, large, earlier, used }: StoredSnapshot): Snapshot {
    const snapshot = new Snapshot(new FilesOnDisk([]));
    for (const [asked, name, text] of whole) {
      const content = Buffer.from(text, "base64");
      snapshot.#whole.set(asked, { name, content, digest: digestOf(content) });
    }
    for (const [asked, file] of large) snapshot.#large.set(asked, file);
    for (const [key, part] of earlier) snapshot.#earlier.set(key, part);
    for (const path of used) snapshot.disk.used.add(path);
    return snapshot;
  }

  store(): StoredSnapshot {
    return {
      whole: [...this.#whole].map(([asked, { name, content }]) => [
        asked,
        name,
        Buffer.from(content).toString("base64"),
      ]),
      large: [...this.#large],
      earlier: [...this.#earlier],
      used: [...this.disk.used],
    };
  }

  /** The names by which whole files have been asked for and found. */
  get namesRead(): string[] {
    return [...this.#whole.keys()];
  }

  read(name: string): WholeFile | undefined {
    if (this.#whole.has(name)) return this.#whole.get(name);
    const file = this.disk.read(this.#local(name));
    // A small Buffer shares its memory with others, all of which would be sent to every thread.
    if (file) this.#whole.set(name, { ...file, content: new Uint8Array(file.content), digest: digestOf(file.content) });
    return this.#whole.get(name);
  }

  open(name: string): (LargeFile & { readonly digest: string }) | undefined {
    const known = this.#large.get(name);
    const found = known?.path ?? this.disk.find(this.#local(name));
    if (found === undefined) return undefined;
    const [path, stamp] = [resolve(found), stampOf(found)];
    const digest = stamp === known?.stamp ? known.digest : digestOfFile(path);
    if (digest === undefined) throw new InputError("the file cannot be read", { file: path });
    if (known && digest !== known.digest)
      throw new InputError("the file has changed since the run began", { file: path });
    this.#large.set(name, { path, stamp, digest });
    const file = new FilesOnDisk(["."]).open(path);
    return file && { ...file, digest };
  }

  /** An input that has been read, by the last part of its name. */
  named(name: string): Uint8Array | undefined {
    return [...this.#whole].find(([asked]) => fileName(asked).toLowerCase() === name.toLowerCase())?.[1].content;
  }

  /** What the run that saved an instrument's rays left beside them. */
  earlier(instrument: Instrument): StoredSnapshot["earlier"][number][1] {
    const first = instrument.modules.find(({ disabled }) => !disabled);
    const key = JSON.stringify([first?.module, first?.parameters.file, instrument.general?.instrumentFile]);
    if (!this.#earlier.has(key)) {
      const [inherited, part] = earlierRun(instrument, this.#folders, this.disk);
      this.#earlier.set(key, { inherited, part });
    }
    return this.#earlier.get(key) ?? {};
  }

  #local(name: string): string {
    return insideDirectory(this.#foreign, name) ?? name;
  }
}
