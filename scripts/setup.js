// Installs and builds whatever is missing or stale, so that every npm script works on a fresh clone.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((name) => modified(join(folder, name))));

if (modified("node_modules/.package-lock.json") < modified("package-lock.json"))
  execSync("npm ci --ignore-scripts --no-audit --no-fund", { stdio: "inherit" });

const stale = modified("dist/.complete") < Math.max(...["src", "scripts", "examples"].map(newestIn));
if (stale || process.argv.includes("--build"))
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
