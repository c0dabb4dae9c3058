/** Monitor files and `mccode.sim` in McStas's layout, which `mcplot` and users' scripts read. They have no time stamp. */
import { VERSION } from "../../../text/version.ts";
import type { BinnedMap, McStasLabels, Spectrum } from "../../engine/outputs.ts";
import type { SimulationResult, StageResult } from "../../engine/result.ts";
import { CM } from "./axes.ts";
import { general } from "./c/printf.ts";

type Binned = Spectrum | BinnedMap;

/** A monitor's output, with McStas's words for it and the module that counted it. */
interface Monitor {
  readonly output: Binned;
  readonly labels: McStasLabels;
  readonly stage: StageResult;
}

const FORMAT = "McCode with text headers";
const SIMULATION_FILE = "mccode.sim";

const oneLine = (text = ""): string => text.replace(/\p{Cc}/gu, " ");

/** Most of a large map is empty, so each run of zeros is written at once. */
function row(values: ArrayLike<number>): string {
  const words: string[] = [];
  for (let i = 0; i < values.length; i++) {
    const first = i;
    while (values[i] === 0 && values[i + 1] === 0) i++;
    words.push(values[i] === 0 ? `${"0 ".repeat(i - first)}0` : general(values[i], 10));
  }
  return words.join(" ");
}

/** Our axes in McStas's units; none for a monitor that only adds up. */
function axesOf({ output, labels }: Monitor): { centres: number[]; limits: number[] }[] {
  const ours = output.kind === "map" ? [output.x, output.y] : [output.x];
  return labels.axes.map(({ scale }, k) => ({
    centres: Array.from(ours[k].centres, (centre) => centre * scale),
    limits: [ours[k].edges[0] * scale, ours[k].edges[ours[k].centres.length] * scale],
  }));
}

/** The sums of the bins along x and along y, and the least and the greatest bin. */
function projectionsOf({ values, x }: Binned): { profiles: Float64Array[]; least: number; greatest: number } {
  const width = x.centres.length;
  const alongX = new Float64Array(width);
  const alongY = new Float64Array(values.length / width);
  let least = Infinity;
  let greatest = -Infinity;
  for (let j = 0; j < alongY.length; j++)
    for (let i = 0; i < width; i++) {
      const value = values[j * width + i];
      alongX[i] += value;
      alongY[j] += value;
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
  return { profiles: [alongX, alongY], least, greatest };
}

/** The mean and the standard deviation along an axis, weighted by the intensity. */
function statisticsOf(letter: string, centres: readonly number[], profile: Float64Array): string {
  const total = profile.reduce((sum, value) => sum + value, 0);
  const average = (of: (x: number) => number): number =>
    profile.reduce((sum, value, bin) => sum + value * of(centres[bin]), 0) / total || 0;
  const mean = average((x) => x);
  return `${letter}0=${general(mean)}; d${letter}=${general(Math.sqrt(average((x) => (x - mean) ** 2)))};`;
}

function describeData(monitor: Monitor, result: SimulationResult): string[] {
  const { output, labels, stage } = monitor;
  const { values, within } = output;
  const axes = axesOf(monitor);
  const [x, y] = labels.axes;
  const [beam, left, up] = stage.exit.origin.map((part) => general(part / CM));
  const { profiles, least, greatest } = projectionsOf(output);
  const statistics = axes.map(({ centres }, k) => statisticsOf("XY"[k], centres, profiles[k]));
  const limits = axes.flatMap((axis) => axis.limits.map((limit) => general(limit))).join(" ");
  const ofSpectrum = (): string[] => [
    `xvar: ${x.variable}`,
    "yvar: (I,I_err)",
    `xlabel: ${x.label}`,
    `ylabel: ${labels.signal ?? "Intensity"}`,
    `xlimits: ${limits}`,
    `variables: ${x.variable} I I_err N`,
  ];
  const ofMap = (): string[] => [
    `xvar: ${x.variable}`,
    `yvar: ${y.variable}`,
    `xlabel: ${x.label}`,
    `ylabel: ${y.label}`,
    "zvar: I",
    `zlabel: ${labels.signal ?? "Signal per bin"}`,
    `xylimits: ${limits}`,
    "variables: I I_err N",
  ];
  const ofTotal = (): string[] => ["xylimits: 0 0 0 0 0 0", "variables: I I_err N"];
  return [
    `type: array_${axes.length}d${axes.length > 0 ? `(${axes.map(({ centres }) => centres.length).join(", ")})` : ""}`,
    `Source: ${result.title} (${result.title}.instr)`,
    `component: ${stage.name}`,
    `position: ${left} ${up} ${beam}`,
    `title: ${labels.title}`,
    `Ncount: ${result.trajectories}`,
    `filename: ${output.file}`,
    `statistics: ${statistics.join(" ") || "None"}`,
    `signal: Min=${general(least)}; Max=${general(greatest)}; Mean=${general(within.rate / values.length)};`,
    `values: ${general(within.rate)} ${general(within.error)} ${general(within.trajectories)}`,
    ...[ofTotal, ofSpectrum, ofMap][axes.length](),
  ].map(oneLine);
}

function dataOf(monitor: Monitor): string[] {
  const { output, stage } = monitor;
  const { values, errors, counts, within, file } = output;
  const [x, y] = axesOf(monitor);
  const heading = (what: string, variable: string): string => oneLine(`# ${what} [${stage.name}/${file}] ${variable}:`);
  if (!x) return [row([within.rate, within.error, within.trajectories])];
  if (!y) return x.centres.map((centre, bin) => row([centre, values[bin], errors[bin], counts[bin]]));
  const width = x.centres.length;
  const block = (bins: Float64Array): string[] =>
    y.centres.map((_, j) => row(bins.subarray(j * width, (j + 1) * width)));
  return [
    heading("Data", "I"),
    ...block(values),
    heading("Errors", "I_err"),
    ...block(errors),
    heading("Events", "N"),
    ...block(counts),
  ];
}

function describeRun({ trajectories, seed, stages }: SimulationResult): string[] {
  const parameters = stages[0].log.filter((line) => line.startsWith("Param: "));
  return [`Ncount: ${trajectories}`, "Trace: no", `Seed: ${seed}`, ...parameters].map(oneLine);
}

/** The files of the monitors that stand for McStas's, and their index. There are none for any other instrument. */
export function mcstasFiles(result: SimulationResult): { name: string; text: string }[] {
  const monitors = result.stages.flatMap((stage) =>
    stage.outputs.flatMap((output) =>
      output.kind !== "text" && output.mcstas ? { output, labels: output.mcstas, stage } : [],
    ),
  );
  if (monitors.length === 0) return [];
  const title = oneLine(result.title);
  const head = [`Format: ${FORMAT}`, `Creator: Beamtime ${VERSION}`];
  const section = (kind: string, name: string, lines: readonly string[]): string[] => [
    "",
    `begin ${kind}${name && `: ${name}`}`,
    ...lines.map((line) => `  ${line}`),
    `end ${kind}`,
  ];
  const descriptions = monitors.map((monitor) => describeData(monitor, result));
  const index = [
    `mcstas simulation description file for ${title}.`,
    `Program: Beamtime ${VERSION}`,
    ...section("instrument", title, [`File: ${SIMULATION_FILE}`, `Source: ${title}.instr`]),
    ...section("simulation", ".", [...head, `Instrument: ${title}.instr`, ...describeRun(result)]),
    ...descriptions.flatMap((lines) => section("data", "", lines)),
  ];
  const files = monitors.map((monitor, k) => {
    const header = [...head, `Instrument: ${title}.instr`, ...describeRun(result), ...descriptions[k]];
    const lines = [...header.map((line) => `# ${line}`), ...dataOf(monitor), ""];
    return { name: monitor.output.file, text: lines.join("\n") };
  });
  return [...files, { name: SIMULATION_FILE, text: `${index.join("\n")}\n` }];
}
