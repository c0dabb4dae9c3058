/** The part of the library that needs Node: files, threads and processes. */
export { readSource } from "./files.ts";

// Reduce
export { loadCalibration, loadScans, type LoadOptions } from "./scans.ts";
export { exportCsv } from "./reduce-output.ts";

// Simulate
export { loadInstrument, runInstrument, type RunInstrumentOptions } from "./simulate/run.ts";
export { loadSeries } from "./series/load.ts";
export { runSeries, type RunSeriesOptions } from "./series/run.ts";
export { runOptimisation, type RunOptimisationOptions } from "./optimise/run.ts";

// Figures
export { renderFigure, writeFigure } from "./figures.ts";
