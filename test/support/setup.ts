import fc from "fast-check";
import { expect } from "vitest";

// Node reads all its certificates at every start if this is set, and no test makes a secure connection.
delete process.env.NODE_EXTRA_CA_CERTS;

// Tolerances are stated plainly. ESLint refuses `toBeCloseTo` with fractional digits, which hides how loose it is.
expect.extend({
  /** `toBeWithin(0.02, 7)` passes from 6.98 to 7.02, and `toBeWithin("2 %", 7)` from 6.86 to 7.14. */
  toBeWithin(found: number, tolerance: number | string, expected: number) {
    const allowed = typeof tolerance === "number" ? tolerance : (parseFloat(tolerance) / 100) * Math.abs(expected);
    return {
      pass: Math.abs(found - expected) <= allowed,
      message: () => `expected ${found} ${this.isNot ? "not " : ""}to be within ${tolerance} of ${expected}`,
    };
  },
});

// Property tests are repeatable. FUZZ_RUNS and FUZZ_SEED turn the same tests into a long fuzzing campaign, in which
// FUZZ_SECONDS caps the time of each property.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 1798),
  numRuns: Number(process.env.FUZZ_RUNS ?? 100),
  interruptAfterTimeLimit: process.env.FUZZ_SECONDS ? 1000 * Number(process.env.FUZZ_SECONDS) : undefined,
});
