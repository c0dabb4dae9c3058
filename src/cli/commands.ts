import type { Command } from "commander";

interface LazyCommand {
  readonly name: string;
  readonly summary: string;
  /** The command's file, whose `define` adds its arguments, options and action. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

/** The commands under the headings of `beamtime --help`. */
export const COMMAND_GROUPS: Readonly<Record<string, readonly LazyCommand[]>> = {
  "Get started": [
    { name: "examples", summary: "List the examples, or copy one to a folder.", load: () => import("./examples.ts") },
    {
      name: "ui",
      summary: "Open the workbench, which does all three jobs in a browser.",
      load: () => import("./ui.ts"),
    },
  ],
  "Simulate and design an instrument": [
    {
      name: "simulate",
      summary: "Trace an instrument, and write its monitors and a report.",
      load: () => import("./simulate.ts"),
    },
    {
      name: "series",
      summary: "Run an instrument with many values, and tabulate the results.",
      load: () => import("./series.ts"),
    },
    {
      name: "optimise",
      summary: "Find the design that has the best figure of merit.",
      load: () => import("./optimise.ts"),
    },
    {
      name: "check",
      summary: "List the mistakes in an instrument or spectrometer file.",
      load: () => import("./check.ts"),
    },
    {
      name: "convert",
      summary: "Convert an instrument or spectrometer to another format.",
      load: () => import("./convert.ts"),
    },
    { name: "modules", summary: "List the modules, or explain one.", load: () => import("./modules.ts") },
    {
      name: "material",
      summary: "Print and draw a material's cross sections and transmission.",
      load: () => import("./material.ts"),
    },
    { name: "plot", summary: "Draw the files that monitors wrote.", load: () => import("./plot.ts") },
  ],
  "Simulate on a cluster or in a VITESS pipe": [
    {
      name: "slurm",
      summary: "Follow, collect or cancel a job that --slurm submitted.",
      load: () => import("./cluster/slurm.ts"),
    },
    {
      name: "merge",
      summary: "Add up the parts of a run that --part traced.",
      load: () => import("./cluster/merge.ts"),
    },
    { name: "module", summary: "Run one module as a stage of a VITESS pipe.", load: () => import("./module.ts") },
    {
      name: "link-modules",
      summary: "Make executables that have the names of VITESS's modules.",
      load: () => import("./link-modules.ts"),
    },
  ],
  "Plan and analyse a triple-axis experiment": [
    {
      name: "spurions",
      summary: "Plan a triple-axis scan, and name its false peaks.",
      load: () => import("./plan/spurions.ts"),
    },
    {
      name: "night",
      summary: "Check a list of scans for spurions, reach and counting time.",
      load: () => import("./plan/night.ts"),
    },
    {
      name: "resolution",
      summary: "Work out a triple-axis spectrometer's resolution.",
      load: () => import("./plan/resolution.ts"),
    },
    {
      name: "powder-lines",
      summary: "List the aluminium and copper lines at a neutron energy.",
      load: () => import("./plan/powder-lines.ts"),
    },
    {
      name: "crystal",
      summary: "List a crystal's atoms, structure factors and powder pattern.",
      load: () => import("./plan/crystal.ts"),
    },
    {
      name: "simulate-scan",
      summary: "Measure a triple-axis scan on a simulated spectrometer.",
      load: () => import("./simulate-scan.ts"),
    },
    {
      name: "scans",
      summary: "Combine, normalise and fit measured triple-axis scans.",
      load: () => import("./scans.ts"),
    },
  ],
  "Reduce multi-analyser data": [
    {
      name: "reduce",
      summary: "Reduce MultiFLEXX or CAMEA scans to maps and cuts.",
      load: () => import("./reduce/index.ts"),
    },
  ],
};

export const COMMANDS: readonly LazyCommand[] = Object.values(COMMAND_GROUPS).flat();
