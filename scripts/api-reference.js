// Writes docs/api.md from the type declarations in dist/types, which are what a user's compiler sees.
// With --check it writes nothing, and fails if the page is out of date.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import ts from "typescript";

const PAGE = "docs/api.md";

/** The comments between the exports of each `source` are the page's headings. */
const ENTRIES = [
  { name: "beamtime", source: "src/index.ts", types: "dist/types/index.d.ts" },
  { name: "beamtime/node", source: "src/node/index.ts", types: "dist/types/node/index.d.ts" },
];

const INTRODUCTION = `# API reference

<!-- This page is made from the type declarations by \`npm run docs\`. -->

This page lists every export of \`beamtime\` and \`beamtime/node\`. [The library](library.md) explains the conventions and links to an example for each job. An interface is shown with the members that it inherits. A type that has no entry here cannot be imported by name, but your editor shows its members.`;

if (!ENTRIES.every(({ types }) => existsSync(types))) {
  console.error("error: dist/types is missing. Run `npm run build` first.");
  process.exit(1);
}

const program = ts.createProgram(
  ENTRIES.map(({ types }) => types),
  { strict: true, target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.Preserve, types: [] },
);
const checker = program.getTypeChecker();

/**
 * The exports of an entry file, under the last line comment before them. A class may be exported as a type only.
 * @param {string} path
 * @returns {Map<string, { name: string, isType: boolean }[]>}
 */
function sectionsOf(path) {
  const file = ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest);
  const sections = new Map();
  let title = "Input and errors";
  for (const statement of file.statements) {
    const comments = file.text.slice(statement.pos, statement.getStart(file));
    title = Array.from(comments.matchAll(/^\/\/ (.+)/gm)).at(-1)?.[1] ?? title;
    const exports = statement.exportClause.elements.map(({ name, isTypeOnly }) => ({
      name: name.text,
      isType: statement.isTypeOnly || isTypeOnly,
    }));
    sections.set(title, [...(sections.get(title) ?? []), ...exports]);
  }
  return sections;
}

/**
 * A declaration's documentation comment on one line, or nothing.
 * @param {ts.Node} node
 * @returns {string}
 */
function commentOf(node) {
  const text = ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc)?.getText() ?? "";
  return text
    .slice(3, -2)
    .replace(/\s*\n\s*\*?\s*/g, " ")
    .trim();
}

/**
 * One member of an object type. A member that a mapped type makes has no text of its own, so the compiler prints it.
 * @param {ts.Symbol} member
 * @returns {string}
 */
function memberText(member) {
  const declaration = member.declarations?.[0];
  const comment = declaration ? commentOf(declaration) : "";
  const head = comment ? `/** ${comment} */\n` : "";
  if (declaration && ts.isMethodSignature(declaration)) return head + declaration.getText();
  const isOptional = member.flags & ts.SymbolFlags.Optional;
  const isAsWritten = declaration && checker.getTypeAtLocation(declaration) === checker.getTypeOfSymbol(member);
  const type =
    isAsWritten && declaration.type
      ? declaration.type.getText()
      : checker.typeToString(checker.getTypeOfSymbol(member), undefined, ts.TypeFormatFlags.NoTruncation);
  return `${head}${member.name}${isOptional ? `?: ${type.replace(/ \| undefined$/, "")}` : `: ${type}`};`;
}

/**
 * A declaration as TypeScript. Object types that are built from others are written out, as those are seldom exported.
 * @param {ts.Symbol} symbol
 * @param {ts.Declaration} declaration
 * @returns {string}
 */
function signatureOf(symbol, declaration) {
  if (ts.isVariableDeclaration(declaration)) return `const ${declaration.getText()};`;
  const isDerived = ts.isInterfaceDeclaration(declaration)
    ? declaration.heritageClauses
    : ts.isTypeAliasDeclaration(declaration) &&
      (ts.isTypeReferenceNode(declaration.type) || ts.isIntersectionTypeNode(declaration.type));
  if (isDerived && !declaration.typeParameters) {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && !checker.isArrayLikeType(type))
      return `interface ${symbol.name} {\n${type.getProperties().map(memberText).join("\n")}\n}`;
  }
  return declaration
    .getText()
    .replace(/^export (declare )?/, "")
    .replace(/^\s*(#private|private .*);\n/gm, "");
}

/**
 * The heading, description and signature of one export.
 * @param {ts.Symbol} exported
 * @returns {Promise<string>}
 */
async function entryOf(exported) {
  const symbol = checker.getAliasedSymbol(exported);
  // Nearly every member is read-only, which the guide says once.
  const code = symbol.declarations
    .map((declaration) => signatureOf(symbol, declaration))
    .join("\n")
    // An export may have another name than its declaration.
    .replace(new RegExp(`^(\\w+) ${symbol.name}\\b`, "gm"), `$1 ${exported.name}`)
    .replace(/^(\s*)readonly /gm, "$1")
    .replace(/import\("[^"]*"\)\./g, "");
  const signature = await format(code, { parser: "typescript", printWidth: 110 });
  const parts = [`#### ${exported.name}`, commentOf(symbol.declarations[0]), `\`\`\`typescript\n${signature}\`\`\``];
  return parts.filter(Boolean).join("\n\n");
}

/** @returns {Promise<string>} */
async function reference() {
  const contents = ["| Import from | Subject | Functions, classes and constants |", "| --- | --- | --- |"];
  const body = [];
  const anchorCounts = new Map();
  // Headings that differ only in letter case share an anchor, to which the later ones add their count.
  const anchorOf = (heading) => {
    const anchor = heading.toLowerCase();
    const count = anchorCounts.get(anchor) ?? 0;
    anchorCounts.set(anchor, count + 1);
    return count === 0 ? anchor : `${anchor}-${count}`;
  };
  for (const { name, source, types } of ENTRIES) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(types));
    const symbols = new Map(checker.getExportsOfModule(module).map((symbol) => [symbol.name, symbol]));
    body.push(`## ${name}`);
    for (const [title, exports] of sectionsOf(source)) {
      const values = exports.filter(({ isType }) => !isType).map((own) => own.name);
      const links = values.map((own) => `[\`${own}\`](#${anchorOf(own)})`);
      const typeNames = exports.filter(({ isType }) => isType).map((own) => own.name);
      typeNames.forEach(anchorOf);
      contents.push(`| \`${name}\` | ${title} | ${links.join(", ")} |`);
      body.push(`### ${title} (\`${name}\`)`);
      for (const own of [...values, ...typeNames]) body.push(await entryOf(symbols.get(own)));
    }
  }
  return `${[INTRODUCTION, contents.join("\n"), ...body].join("\n\n")}\n`;
}

const text = await reference();
if (!process.argv.includes("--check")) writeFileSync(PAGE, text);
else if (!existsSync(PAGE) || readFileSync(PAGE, "utf8") !== text) {
  console.error(`error: ${PAGE} is out of date. Run \`npm run docs\`.`);
  process.exitCode = 1;
}
