// Builds dist/. With --quick, only the command and the library: no type declarations and no workbench.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join } from "node:path";
import { buildKernels } from "./build-kernels.js";
import { demandSupportedNode } from "./node-version.js";

demandSupportedNode();
// Loaded only now, as on a wrong Node it fails with a message about native bindings.
const { build } = await import("rolldown");

const require = createRequire(import.meta.url);

const ENTRIES = {
  beamtime: "src/cli/main.ts",
  // The tests run many command lines in one process through this entry. The package does not export it.
  program: "src/cli/program.ts",
  index: "src/index.ts",
  node: "src/node/index.ts",
  worker: "src/node/worker.ts",
};

/** Every run loads most of these, and as packages they are some hundred files. They are bundled, with their licences. */
const BUNDLED = [
  "commander",
  "d3-array",
  "d3-color",
  "d3-delaunay",
  "d3-interpolate",
  "d3-scale-chromatic",
  "delaunator",
  "internmap",
  "robust-predicates",
  "fastest-levenshtein",
  "fflate",
  "yaml",
  "@lezer/cpp",
  "@lezer/common",
  "@lezer/highlight",
  "@lezer/lr",
];

const isOwn = (id) => id.startsWith(".") || id.startsWith("src/") || id.startsWith("\0") || isAbsolute(id);

function licenceOf(name) {
  const folder = dirname(
    require.resolve
      .paths(name)
      .map((path) => join(path, name, "package.json"))
      .find(existsSync),
  );
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(join(folder, file), "utf8")}`;
}

// The C parser takes a while to set up, and only McStas instruments need it. A bundled `require` runs when it is
// reached, and unlike `import()` it is synchronous, as the reading of an instrument is.
const lazyGrammar = {
  name: "lazy-grammar",
  load: (id) =>
    /mcstas[/\\]c[/\\]grammar\.ts$/.test(id) ? 'export const loadGrammar = () => require("@lezer/cpp").parser;' : null,
};

await buildKernels();
rmSync("dist", { recursive: true, force: true });
// Bundled, because Node takes longer to find and link several hundred small files than to run a short simulation.
await build({
  input: ENTRIES,
  platform: "node",
  plugins: [lazyGrammar],
  external: (id) => !isOwn(id) && !BUNDLED.includes(id),
  output: { dir: "dist", format: "esm", chunkFileNames: "[name]-[hash].js", comments: { jsdoc: false } },
});
writeFileSync("dist/LICENSES.txt", BUNDLED.map(licenceOf).join("\n\n"));
chmodSync("dist/beamtime.js", 0o755);

if (!process.argv.includes("--quick")) {
  const tsc = require.resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json"], { stdio: "inherit" });
  if (existsSync("vite.config.js")) await (await import("vite")).build({ logLevel: "warn" });
  writeFileSync("dist/.complete", "");
}
