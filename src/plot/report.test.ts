import { describe, expect, it } from "vitest";
import { figureOf } from "../../test/support/figures.ts";
import { renderReport } from "./report.ts";
import { THEMES } from "./theme.ts";

describe("renderReport", () => {
  const text = "<script>alert(1)</script>";
  const figure = figureOf([{ kind: "heatmap", xEdges: [0, 1], yEdges: [0, 1], values: [1] }]);
  const blocks = [
    { kind: "text", text },
    { kind: "warning", text },
    { kind: "table", header: [text, "Flux"], rows: [[text, 12]], numeric: [1] },
    { kind: "figure", figure, caption: text },
    { kind: "code", text, summary: text },
  ];
  const page = renderReport({ title: text, subtitle: text, sections: Array(4).fill({ heading: text, blocks }) });

  it("keeps users' text as text", () => {
    expect(page).not.toContain("<script");
    expect(page.match(/&#60;script/g)).toHaveLength(3 + 4 * 9);
  });

  it("refers to nothing outside itself, and repeats no id", () => {
    const targets = [...page.matchAll(/(?:href|src)="([^"]*)"/g)].map(([, target]) => target);
    const ids = [...page.matchAll(/ id="([^"]*)"/g)].map(([, id]) => `#${id}`);
    expect(targets.filter((target) => !target.startsWith("data:"))).toEqual(ids);
    expect(new Set(ids).size).toBe(4);
  });

  it("sets numbers flush right and collapses code that has a summary", () => {
    expect(page).toContain('<td class="number">12</td>');
    expect(page.match(/<details>/g)).toHaveLength(4);
  });

  it("repaints figures on a dark screen", () => {
    expect(page).toContain(`[fill="${THEMES.light.ink}"]:not(.mapped) { fill: ${THEMES.dark.ink}; }`);
  });
});
