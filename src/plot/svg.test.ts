import { describe, expect, it } from "vitest";
import { figureOf, sequence } from "../../test/support/figures.ts";
import { renderSvg } from "./svg.ts";

describe("renderSvg", () => {
  it("keeps users' text as text", () => {
    const text = '<b a="1">&\u0000\uffff\ud800';
    const axis = { label: text, ticks: [{ at: 0, label: text }] };
    const marks = [{ kind: "labels", labels: [{ x: 0, y: 0, text }], legend: text }];
    const svg = renderSvg({ ...figureOf(marks, { title: text, x: axis }), title: text, notes: [{ text }] });
    expect(svg.match(/&#60;b a=&#34;1&#34;&#62;&#38;/g)).toHaveLength(8);
    expect(svg).not.toMatch(/<b|[^\P{Cc}\n]|\p{Cs}|\uffff/u);
  });

  it("holds a million bins in a small file", () => {
    const edges = sequence(1001, (i) => i);
    const values = new Float64Array(1e6).map((_, i) => Math.hypot(i % 1000, i / 1000));
    expect(renderSvg(figureOf([{ kind: "heatmap", xEdges: edges, yEdges: edges, values }])).length).toBeLessThan(1e5);
  });
});
