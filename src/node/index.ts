/** The part of the library that needs Node: files, threads and processes. */
export { readSource } from "./files.ts";

// Plan

// Reduce

// Simulate

// Figures
export { renderFigure, writeFigure } from "./figures.ts";
