#!/usr/bin/env node
import { runProgram } from "./program.ts";
import { guardStandardOutput } from "./standard-output.ts";

guardStandardOutput(process.argv.includes("--json"));
void runProgram(process.argv.slice(2));
