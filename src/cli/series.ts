import { chmodSync } from "node:fs";
import { dirname, parse } from "node:path";
import type { Command } from "commander";
import { keepHeapSmall } from "../node/garbage.ts";
import { writeFiles } from "../node/output/folder.ts";
import { isInfoFile, loadBatchSeries } from "../node/series/load.ts";
import { runSeries } from "../node/series/run.ts";
import { SERIES_OPTIONS } from "../simulate/run/options.ts";
import { jsonHead } from "../simulate/formats/json.ts";
import { writeBatchFiles } from "../simulate/series/batch-files.ts";
import { readColumn } from "../simulate/series/columns.ts";
import { readVariation, scanSeries } from "../simulate/series/scan.ts";
import type { Series } from "../simulate/series/series.ts";
import { InputError } from "../text/errors.ts";
import { groupDigits } from "../text/format.ts";
import type { ValuesOf } from "../text/options/index.ts";
import { addClusterOptions, goesElsewhere } from "./cluster/options.ts";
import { instrumentOf, type RunFlags } from "./instrument.ts";
import { addOptions } from "./option-table.ts";
import { printJson, printWarning } from "./options.ts";
import { interruptible, ProgressBar } from "./progress.ts";
import { printSeries } from "./results.ts";

type SeriesFlags = RunFlags & ValuesOf<typeof SERIES_OPTIONS>;

function seriesOf(path: string, flags: SeriesFlags): Series {
  const { vary, together, best, set, sansReference } = flags;
  const columns = flags.column?.map(readColumn);
  if (isInfoFile(path)) {
    const [flag] =
      Object.entries({ vary, together, set, "sans-reference": sansReference }).find(([, given]) => given) ?? [];
    if (flag)
      throw new InputError(`--${flag} is for an instrument; this file says itself what is varied`, { file: path });
    return { ...loadBatchSeries(path), best, columns };
  }
  const instrument = instrumentOf(path, flags);
  const scan = vary ? { vary: vary.map(readVariation) } : { vary: [], ...instrument.scan };
  return scanSeries(instrument, {
    ...scan,
    ...(together && { together }),
    best: best ?? instrument.scan?.best,
    columns: columns ?? instrument.scan?.columns,
  });
}

function writeBatch(path: string, { out = dirname(path), json }: SeriesFlags): void {
  if (!isInfoFile(path)) throw new InputError("--write-batch needs a GenerBatch series, NAME.inf", { file: path });
  const scripts = writeBatchFiles(loadBatchSeries(path), parse(path).name).map(({ name, text }) => ({
    name,
    content: text,
  }));
  const files = writeFiles(out, "write-batch", scripts, { onWarning: printWarning });
  for (const [i, { content }] of scripts.entries()) if (content.startsWith("#!")) chmodSync(files[i], 0o755);
  if (json) printJson({ ...jsonHead("batch"), files });
  else console.log(`Wrote ${files.join(", ")}`);
}

async function series(path: string, flags: SeriesFlags): Promise<void> {
  const elsewhere = goesElsewhere(flags);
  if (flags.writeBatch) return writeBatch(path, flags);
  const { out = `${parse(path).name}-results`, plots, formats } = flags;
  keepHeapSmall();
  const own = seriesOf(path, flags);
  const options = { ...flags, out, figures: plots ? formats : [] };
  if (elsewhere) {
    const [{ orderSeries, totalChunks }, { dispatch }] = await Promise.all([
      import("../node/cluster/order.ts"),
      import("./cluster/dispatch.ts"),
    ]);
    const order = await orderSeries(own, options, Boolean(flags.slurm && !flags.restart));
    if (totalChunks(order) > 0) return dispatch(order, out, flags);
  }
  const bar = new ProgressBar();
  const result = await interruptible(
    (signal) =>
      runSeries(own, {
        ...options,
        signal,
        onProgress: ({ ended, runs, ...progress }) =>
          bar.update({ ...progress, done: `${groupDigits(ended)} of ${groupDigits(runs)} runs` }),
      }),
    flags.timeLimit,
  ).finally(() => bar.clear());
  printSeries(result, out, flags);
}

export function define(command: Command): void {
  command.argument("<file>", "An instrument, or the NAME.inf of a VITESS GenerBatch series with NAME.bat beside it.");
  addOptions(command, SERIES_OPTIONS);
  addClusterOptions(command);
  command.action(series);
}
