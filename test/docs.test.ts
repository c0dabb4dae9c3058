// Follows each page to the letter. Blocks that need what a test cannot have, such as a cluster, are marked `console`.
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { beamtime, hasProgram, ROOT, runScript, runUserProgram, scratch, textOf } from "./support/cli.ts";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

const blocksOf = (page: string, ...languages: string[]) =>
  Array.from(textOf(ROOT, page).matchAll(/^```(\w*) ?(.*)\n([^]*?)^```$/gm), ([, language, name, code], n) => ({
    language,
    name: name || `${page.replace(/\W/g, "-")}-${n}.${language}`,
    code,
  })).filter(({ language }) => languages.includes(language));

function project(page?: string) {
  const folder = scratch({ "package.json": '{ "type": "module" }' });
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  for (const { name, code } of page ? blocksOf(page, "yaml") : []) writeFileSync(join(folder, name), code);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/beamtime"), "junction");
  return folder;
}

describe.skipIf(!hasProgram("sh"))("the commands of", () => {
  it.each(PAGES.filter((page) => blocksOf(page, "sh").length > 0))("%s work", (page) => {
    const script = blocksOf(page, "sh").map(({ code }) => code);
    // The README's commands are a newcomer's first, so each starts as it does for them.
    const { status, stderr } = runScript(script.join("\n"), project(page), { isFresh: page === "README.md" });
    expect(status, stderr).toBe(0);
  });
});

it("has programs that type-check and run, and instruments that are valid", () => {
  const folder = project();
  const blocks = PAGES.flatMap((page) => blocksOf(page, "ts", "js", "yaml"));
  for (const { name, code } of blocks) writeFileSync(join(folder, name), code);
  const typed = blocks.flatMap(({ language, name }) => (language === "ts" ? join(folder, name) : []));
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: [],
    skipLibCheck: true,
  };
  const program = ts.createProgram(typed, options);
  const complaints = ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => [file?.fileName, ts.flattenDiagnosticMessageText(messageText, " ")]);
  expect(complaints).toEqual([]);
  program.emit();
  for (const { language, name, code } of blocks) {
    if (language === "yaml" && !code.startsWith("beamtime:")) continue;
    const { status, stderr } =
      language === "yaml" ? beamtime(["check", name], folder) : runUserProgram(name.replace(/ts$/, "js"), folder);
    expect(status, `${name}: ${stderr}`).toBe(0);
  }
});

it("has no link to a page, heading or figure that is not there", () => {
  const anchorsOf = (path: string) =>
    Array.from(textOf(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    Array.from(textOf(ROOT, page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)).flatMap(
      ([link, file, anchor]) => {
        const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
        return existsSync(path) && (!anchor || anchorsOf(path).includes(anchor)) ? [] : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
