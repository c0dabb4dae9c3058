/** Runs one command line. It is apart from main.ts so that the tests can run many in one process. */
import { Command, CommanderError } from "commander";
import { InputError } from "../text/errors.ts";
import { VERSION } from "../text/version.ts";
import { COMMAND_GROUPS } from "./commands.ts";

const BAD_INPUT = 2;

async function dispatch(args: readonly string[]): Promise<void> {
  const program = new Command("beamtime")
    .description("Design a neutron instrument, plan and analyse triple-axis scans, and reduce multi-analyser data.")
    .version(VERSION, "-V, --version", "Prints the version.")
    .helpOption("-h, --help", "Prints this help.")
    .enablePositionalOptions()
    .exitOverride();
  // Only the command that is asked for is loaded, which keeps start-up short.
  const wanted = args[0] === "help" ? args[1] : args[0];
  for (const [heading, commands] of Object.entries(COMMAND_GROUPS)) {
    program.commandsGroup(`${heading}:`);
    for (const { name, summary, load } of commands) {
      const command = program.command(name).summary(summary).description(summary);
      if (name === wanted) (await load()).define(command);
    }
  }
  // This comes last, as the commands above would inherit it with its heading.
  program.commandsGroup("Get started:").helpCommand("help [command]", "Explain a command and its options.");
  await program.parseAsync(args, { from: "user" });
}

function exitCodeAfter(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (process.env.BEAMTIME_DEBUG) console.error(error);
  const message = error instanceof Error ? error.message : String(error);
  for (const line of message.split("\n")) console.error(`error: ${line}`);
  return error instanceof InputError ? BAD_INPUT : 1;
}

/** Reports any failure on standard error, and sets the process's exit code. */
export async function runProgram(args: readonly string[]): Promise<void> {
  try {
    await dispatch(args);
  } catch (error) {
    process.exitCode = exitCodeAfter(error);
  }
}
