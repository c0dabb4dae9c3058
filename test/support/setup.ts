import fc from "fast-check";

// Property tests are repeatable. FUZZ_RUNS and FUZZ_SEED turn the same tests into a long fuzzing campaign, in which
// FUZZ_SECONDS caps the time of each property.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 1798),
  numRuns: Number(process.env.FUZZ_RUNS ?? 100),
  interruptAfterTimeLimit: process.env.FUZZ_SECONDS ? 1000 * Number(process.env.FUZZ_SECONDS) : undefined,
});
