import { flatten, type Scene } from "./scene.ts";
import { resolveColour, THEMES, type Theme } from "./theme.ts";

const { light, dark } = THEMES;
/** Paper is always light. */
const DARK_SCREEN = "@media screen and (prefers-color-scheme: dark)";

const variables = ({ name, paper, ink, muted, grid, warning, palette }: Theme): string =>
  `:root { color-scheme: ${name}; --paper: ${paper}; --ink: ${ink}; --muted: ${muted}; --rule: ${grid};
  --warning: ${warning}; --accent: ${palette[0]}; --tint: ${muted}14; --warning-tint: ${warning}14; }`;

export const REPORT_STYLE = `
${variables(light)}
${DARK_SCREEN} { ${variables(dark)} }
body { max-width: 75rem; margin: 0 auto; padding: 2.5rem 1.5rem 4rem; background: var(--paper); color: var(--ink);
  font: 15px/1.55 system-ui, -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
header { padding-bottom: 1rem; border-bottom: 2px solid var(--ink); }
header p { max-width: none; margin: 0.3rem 0 0; color: var(--muted); }
h1 { margin: 0; font-size: 1.75rem; line-height: 1.2; letter-spacing: -0.01em; }
h2 { margin: 2.4rem 0 0.8rem; font-size: 1.2rem; break-after: avoid; }
nav { display: flex; flex-wrap: wrap; gap: 0.2rem 1.3rem; margin-top: 0.9rem; }
a, summary { color: var(--accent); text-decoration: none; cursor: pointer; }
a:hover, summary:hover { text-decoration: underline; }
p { max-width: 48rem; white-space: pre-line; }
.warning { margin: 0.6rem 0; padding: 0.5rem 0.9rem; border-left: 3px solid var(--warning); background: var(--warning-tint); }
.table { margin: 1rem 0; overflow-x: auto; }
table { border-collapse: collapse; border-block: 1px solid var(--muted); font-size: 0.93em; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0.8rem; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid var(--muted); font-weight: 600; vertical-align: bottom; }
tr + tr td { border-top: 1px solid var(--rule); }
tbody tr:hover { background: var(--tint); }
.number { text-align: right; }
td.number { white-space: nowrap; }
figure { display: inline-block; max-width: 100%; margin: 0.8rem 0.5rem 0.8rem 0; vertical-align: top; }
figure > svg { display: block; max-width: 100%; height: auto; }
figcaption { box-sizing: border-box; width: 0; min-width: 100%; padding: 0.2rem 0.8rem; color: var(--muted); font-size: 0.9em; }
details { margin: 0.8rem 0; }
pre { padding: 0.8rem 1rem; border-radius: 6px; background: var(--tint); overflow-x: auto; }
code { font: 0.85rem/1.5 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
@page { margin: 16mm; }
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; }
  nav { display: none; }
  figure, tr, .warning { break-inside: avoid; }
  figure > svg { max-height: 240mm; }
  pre { white-space: pre-wrap; }
  .table { overflow: visible; }
  details::details-content { content-visibility: visible; }
}
`;

/** Repaints light figures on a dark screen, so that each is stored once. Colours that stand for values are left alone. */
export function darkFigureRules(scenes: readonly Scene[]): string {
  const roles = ({ paper, ink, muted, grid, warning, palette }: Theme): string[] => [
    paper,
    ink,
    muted,
    grid,
    warning,
    ...palette,
  ];
  const counterparts = new Map(roles(light).map((colour, i) => [colour, roles(dark)[i]]));
  for (const item of scenes.flatMap(({ items }) => flatten(items))) {
    const colour =
      item.kind === "text" ? item.colour : item.kind === "shape" && !item.mapped && (item.stroke ?? item.fill);
    if (colour && !counterparts.has(colour)) counterparts.set(colour, resolveColour(colour, dark));
  }
  const rules = [...counterparts]
    .filter(([from, to]) => from !== to)
    .flatMap(([from, to]) =>
      ["fill", "stroke"].map((paint) => `[${paint}="${from}"]:not(.mapped) { ${paint}: ${to}; }`),
    );
  return `${DARK_SCREEN} {\n${rules.join("\n")}\n}\n`;
}
