import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{src,test,bench}/**/*.test.{ts,tsx}"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: process.env.FUZZ_RUNS ? 0 : 120_000,
    hookTimeout: 120_000,
    // Vitest's default leaves one core idle, which is half of a small CI machine.
    maxWorkers: availableParallelism(),
    // Modules hold no state between tests, so loading them once a process is safe and much quicker.
    isolate: false,
  },
});
