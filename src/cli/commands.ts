import type { Command } from "commander";

interface LazyCommand {
  readonly name: string;
  readonly summary: string;
  /** The command's file, whose `define` adds its arguments, options and action. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

export const COMMANDS: readonly LazyCommand[] = [
  // Simulate

  // Plan
  {
    name: "spurions",
    summary: "Plan a triple-axis scan and name its false peaks",
    load: () => import("./plan/spurions.ts"),
  },
  {
    name: "crystal",
    summary: "List a crystal's atoms, structure factors and neutron powder pattern",
    load: () => import("./plan/crystal.ts"),
  },

  // Reduce
  {
    name: "reduce",
    summary: "Reduce MultiFLEXX scans to maps, cuts and dispersions",
    load: () => import("./reduce/index.ts"),
  },

  // Look
];
