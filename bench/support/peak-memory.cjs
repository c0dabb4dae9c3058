// Loaded ahead of a measured program, to note its peak resident memory in kB.
const { writeFileSync } = process.getBuiltinModule("node:fs");

process.on("exit", () => writeFileSync(process.env.BENCH_MEMORY_FILE, String(process.resourceUsage().maxRSS)));
