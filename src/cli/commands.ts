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

  // Reduce
  {
    name: "reduce",
    summary: "Reduce MultiFLEXX scans to maps, cuts and dispersions",
    load: () => import("./reduce/index.ts"),
  },

  // Look
];
