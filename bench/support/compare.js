// The lead over McStas: 100 s over the time in which our whole process reaches the error that McStas has after 100 s.
import { chiSquared, mean, pooled, strongBins, sum } from "./scatter.js";
import { quickestOf } from "./turns.js";
import { beamtimeRunner, HAS_MCSTAS, mcstasRunner } from "./twins.js";

const MCSTAS_SECONDS = 100;
/** One chunk for each of the 16 replicates. Our runs are whole numbers of such rounds, as those of --precision are. */
const ROUND = 16 * 8192;
const MOST_TRIALS = 3;

/** BENCH_EFFORT multiplies the length of the runs, and the number of seeds by its root. */
function sizesFor({ seeds, firstRounds = 4, longSeconds = 8 }) {
  const effort = Number(process.env.BENCH_EFFORT ?? 1);
  if (!(effort > 0)) throw new Error("BENCH_EFFORT must be a number above 0, such as 10");
  return {
    seeds: Math.max(3, Math.round(seeds * Math.sqrt(effort))),
    // McStas starts at once, so its time is best spent on many short runs.
    twinSeeds: Math.round(4 * seeds * Math.sqrt(effort)),
    twinSeconds: 0.25 * effort,
    mostSeconds: 1.5 * effort,
    longSeconds: longSeconds * effort,
    firstRounds,
  };
}

const overSeeds = (count, run) => Array.from({ length: count }, (_, i) => run(i + 1));
const startUpOf = (run, rays) => quickestOf(overSeeds(3, (seed) => run({ rays, seed }))).seconds;
const scatterIn = (runs, monitor) => pooled(runs.map(({ spectra }) => spectra[monitor]));
const perSecond = (rays, seconds) => `${(rays / seconds).toExponential(1)} rays/s`;

/** The mean of a monitor over runs of different lengths, each weighted by its rays. */
function meanSpectrum(runs, monitor) {
  const allRays = sum(runs.map(({ rays }) => rays));
  return runs[0].spectra[monitor].map((_, bin) => ({
    value: sum(runs.map(({ rays, spectra }) => rays * spectra[monitor][bin].value)) / allRays,
  }));
}

/** Short runs of the twin. `seconds` leaves out its start, which would hardly count in a run of 100 s. */
function measureTwin(run, monitors, { twinSeeds, twinSeconds }) {
  const startUp = startUpOf(run, 10);
  let trial = run({ rays: 2e4 });
  while (trial.seconds - startUp < twinSeconds / 3) trial = run({ rays: 4 * trial.rays });
  const rays = Math.round((trial.rays * twinSeconds) / (trial.seconds - startUp));
  const runs = overSeeds(twinSeeds, (seed) => run({ rays, seed, monitors }));
  return { runs, rays, seconds: quickestOf(runs).seconds - startUp };
}

/** The mean over the strong bins of `reference` of a variance, relative to the square of the bin's content. */
const relativeVariance = (reference, varianceIn) =>
  mean(strongBins(reference).map((bin) => varianceIn(bin) / reference[bin].value ** 2));

/**
 * Seeks the number of rays that reaches a variance, going by the errors that our trial runs report. It gives no more
 * than can be traced in `mostSeconds`.
 */
function raysToReach(trialWith, monitor, varianceOf, { startUp, mostSeconds, firstRounds }) {
  let rounds = firstRounds;
  for (let trials = 0; trials < MOST_TRIALS; trials++) {
    const { seconds, spectra } = trialWith(rounds * ROUND);
    const spectrum = spectra[monitor];
    const excess = relativeVariance(spectrum, (bin) => spectrum[bin].error ** 2) / varianceOf(spectrum);
    const most = (rounds * mostSeconds) / Math.max(seconds - startUp, 0.05);
    // A quasi-random variance may fall faster than 1/n, so the step stops a little short.
    // The time of a short run is mostly its pilot run, so the limit never takes it below the first trial.
    const next = Math.max(1, Math.round(Math.min(rounds * excess ** 0.8, Math.max(most, firstRounds))));
    if (Math.abs(next / rounds - 1) < 0.2) break;
    rounds = next;
  }
  return rounds * ROUND;
}

/**
 * The time to reach the variance that `wanted` gives for a reference spectrum, when the runs with many seeds have `excess`
 * times that. If they fall short, one longer run is timed. What is still `left` is made up as if the variance fell only
 * as 1/n. A run that overshoots gets no credit.
 */
function lengthened({ runs, excess, wanted }, monitor, trialWith, longSeconds) {
  const short = quickestOf(runs);
  if (excess <= 1) return { measured: short, left: excess, needed: short.seconds };
  const multiple = Math.max(2, Math.min(excess, (2 * longSeconds) / short.seconds));
  const long = trialWith(Math.ceil((multiple * short.rays) / ROUND) * ROUND);
  // Noise lifts weak bins among the strong ones, so all our rays together say which those are.
  const reference = meanSpectrum([...runs, long], monitor);
  const left = relativeVariance(reference, (bin) => long.spectra[monitor][bin].error ** 2) / wanted(reference);
  const secondsPerRay = Math.max(long.seconds - short.seconds, 0) / (long.rays - short.rays);
  return { measured: long, left, needed: long.seconds + secondsPerRay * long.rays * Math.max(left - 1, 0) };
}

/** Whether two pooled spectra agree within their errors and the share `tolerance` by which the two models differ. */
export function agreementOf(ours, theirs, tolerance) {
  const ratio = ours.total.value / theirs.total.value;
  const noise = Math.sqrt(ours.total.varianceOfMean + theirs.total.varianceOfMean) / theirs.total.value;
  const chi = chiSquared(ours, theirs, strongBins(ours.bins), tolerance);
  const summary = `totals ${ratio.toFixed(4)} ± ${noise.toFixed(4)}, χ²/bin ${chi.toFixed(2)}`;
  return { summary, agree: Math.abs(ratio - 1) < tolerance + 4 * noise && chi < 3 };
}

function remembering(compute) {
  const known = new Map();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key);
}

/** Runners for an instrument of ours and the components of its twin. McStas's is made only if it is asked for. */
function twinRunners(bench, { name, instrument, files, twin }) {
  const run = beamtimeRunner(bench, name, instrument, files);
  return { run, makePeer: () => mcstasRunner(bench, run.folder, twin) };
}

/**
 * Prints the lead for each of an instrument's `monitors`, which are files by their labels, and returns those leads.
 * A monitor on which the programs disagree has NaN.
 */
function compare(bench, settings) {
  const { name, monitors = { spectrum: "result.dat" }, runnersFor = twinRunners } = settings;
  const { run, makePeer, remarks = [] } = runnersFor(bench, settings);
  const spectra = Object.values(monitors);
  const sizes = sizesFor(settings);
  const startUp = startUpOf(run, 1);
  const describe = ({ rays, seconds, megabytes }) =>
    `${rays.toExponential(1)} rays in ${seconds.toFixed(2)} s, ${perSecond(rays, seconds - startUp)}, ${megabytes.toFixed(0)} MB`;
  if (!HAS_MCSTAS) {
    bench.row(name, [describe(run({ rays: 8 * sizes.firstRounds * ROUND })), ...remarks].join("; "));
    return [];
  }

  const peer = measureTwin(makePeer(), spectra, sizes);
  // The trials have a seed of their own, so that choosing by them cannot favour the runs that are measured.
  const trialWith = remembering((rays) => run({ rays, seed: 0, monitors: spectra }));
  const runsWith = remembering((rays) => overSeeds(sizes.seeds, (seed) => run({ rays, seed, monitors: spectra })));
  return Object.keys(monitors).map((label, monitor) => {
    const theirs = scatterIn(peer.runs, monitor);
    const wanted = (reference) =>
      (relativeVariance(reference, (bin) => theirs.bins[bin].variance) * peer.seconds) / MCSTAS_SECONDS;
    const runs = runsWith(raysToReach(trialWith, monitor, wanted, { ...sizes, startUp }));
    const ours = scatterIn(runs, monitor);
    // Each of our runs is 16 replicates with seeds of their own, whose scatter says far more than that of a few runs.
    const variance = relativeVariance(ours.bins, (bin) =>
      mean(runs.map(({ spectra }) => spectra[monitor][bin].error ** 2)),
    );
    const betweenRuns = relativeVariance(ours.bins, (bin) => ours.bins[bin].variance);
    const excess = variance / wanted(ours.bins);
    const { measured, left, needed } = lengthened({ runs, excess, wanted }, monitor, trialWith, sizes.longSeconds);
    const { summary, agree } = agreementOf(ours, theirs, settings.tolerance);
    if (!agree) process.exitCode = 1;
    const verdict = agree
      ? `${(MCSTAS_SECONDS / needed).toFixed(1)}× McStas`
      : "disagrees with McStas, so there is no ratio";
    const details = [
      `${describe(measured)}, ${left.toFixed(2)}× the variance sought`,
      `McStas ${perSecond(peer.rays, peer.seconds)}`,
      summary,
      `scatter/error ${Math.sqrt(betweenRuns / variance).toFixed(2)}`,
      ...remarks,
    ];
    bench.row(`${name}: ${label}`, `${verdict}  (${details.join("; ")})`);
    return agree ? MCSTAS_SECONDS / needed : NaN;
  });
}

/** Returns all leads. BENCH_ONLY keeps the instruments whose names hold that text. */
export function compareAll(bench, twins, settings) {
  if (!HAS_MCSTAS) console.log("  McStas and gcc are not both on PATH, so these are our figures alone.");
  const only = process.env.BENCH_ONLY?.toLowerCase() ?? "";
  const chosen = twins.filter(({ name }) => name.toLowerCase().includes(only));
  if (chosen.length === 0) console.log(`  No name here holds "${only}".`);
  return chosen.flatMap((own) => compare(bench, { ...settings, ...own }));
}
