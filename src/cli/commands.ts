import type { Command } from "commander";

interface LazyCommand {
  readonly name: string;
  readonly summary: string;
  /** The command's file, whose `define` adds its arguments, options and action. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

export const COMMANDS: readonly LazyCommand[] = [
  // Simulate
  {
    name: "simulate",
    summary: "trace an instrument, and write its monitors and a report",
    load: () => import("./simulate.ts"),
  },
  { name: "examples", summary: "list the examples, or copy one out", load: () => import("./examples.ts") },
  { name: "series", summary: "scan parameters, or run a GenerBatch series", load: () => import("./series.ts") },
  {
    name: "optimise",
    summary: "seek the values of an instrument that give the best figure of merit",
    load: () => import("./optimise.ts"),
  },
  {
    name: "slurm",
    summary: "follow, collect or cancel what --slurm submitted",
    load: () => import("./cluster/slurm.ts"),
  },
  { name: "merge", summary: "add up the parts that --part traced", load: () => import("./cluster/merge.ts") },
  { name: "check", summary: "list everything that is wrong with an instrument", load: () => import("./check.ts") },
  {
    name: "convert",
    summary: "write an instrument as YAML, a pipe or a script, or a spectrometer as YAML",
    load: () => import("./convert.ts"),
  },
  { name: "modules", summary: "list the modules, or explain one", load: () => import("./modules.ts") },
  {
    name: "material",
    summary: "print and draw a material's cross sections and transmission",
    load: () => import("./material.ts"),
  },
  { name: "plot", summary: "draw monitor files", load: () => import("./plot.ts") },
  { name: "module", summary: "run one module as a stage of a VITESS pipe", load: () => import("./module.ts") },
  { name: "link-modules", summary: "make executables under VITESS's names", load: () => import("./link-modules.ts") },

  // Plan
  {
    name: "spurions",
    summary: "Plan a triple-axis scan and name its false peaks",
    load: () => import("./plan/spurions.ts"),
  },
  {
    name: "night",
    summary: "Check a list of triple-axis scans, and map their reach and dark angles",
    load: () => import("./plan/night.ts"),
  },
  {
    name: "powder-lines",
    summary: "List the aluminium and copper lines at a neutron energy",
    load: () => import("./plan/powder-lines.ts"),
  },
  {
    name: "crystal",
    summary: "List a crystal's atoms, structure factors and neutron powder pattern",
    load: () => import("./plan/crystal.ts"),
  },
  {
    name: "resolution",
    summary: "Work out a triple-axis spectrometer's resolution",
    load: () => import("./plan/resolution.ts"),
  },
  {
    name: "simulate-scan",
    summary: "Measure a triple-axis scan on a simulated spectrometer",
    load: () => import("./simulate-scan.ts"),
  },
  {
    name: "scans",
    summary: "Combine, normalise and fit measured triple-axis scans",
    load: () => import("./scans.ts"),
  },

  // Reduce
  {
    name: "reduce",
    summary: "Reduce MultiFLEXX scans to maps, cuts and dispersions",
    load: () => import("./reduce/index.ts"),
  },

  // Look
  {
    name: "ui",
    summary: "Simulate, plan and reduce in a browser",
    load: () => import("./ui.ts"),
  },
];
