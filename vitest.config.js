import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** The files that take longest, in order: they start a browser or many processes. */
const SLOW = [/test\/(docs|exchange)\./, /test\/workbench\//, /test\/simulate\./, /src\/cli\//];

/** A fresh clone has no earlier timings, and a slow file that starts last would leave the other cores idle. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => [...SLOW, /./].findIndex((pattern) => pattern.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ["{src,test,bench}/**/*.test.{ts,tsx}"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: process.env.FUZZ_RUNS ? 0 : 120_000,
    hookTimeout: 120_000,
    // Tests that wait for a browser's next frame or for Slurm leave their core idle, and one more worker fills it.
    maxWorkers: availableParallelism() + 1,
    // Simulations make many short-lived objects, which a larger young generation collects less often.
    execArgv: ["--max-semi-space-size=64"],
    // The build is plain JavaScript, which Node loads several seconds sooner than Vitest transforms it.
    server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
    // Modules hold no state between tests, so loading them once a process is safe and much quicker.
    isolate: false,
    // Transforming the source takes longer than most single test files, so the result is kept until a file changes.
    experimental: { fsModuleCache: true, fsModuleCachePath: ".cache/vitest" },
    sequence: { sequencer: SlowFirst },
  },
});
