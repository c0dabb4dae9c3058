import fc from "fast-check";

export const sequence = (length, value) => Array.from({ length }, (_, i) => value(i));
export const panelOf = (marks, more = {}) => ({ x: { label: "x" }, y: { label: "y" }, marks, ...more });
export const figureOf = (marks, more = {}) => ({ panels: [panelOf(marks, more)] });

const awkward = fc.oneof(
  fc.integer({ min: -3, max: 9 }),
  fc.constantFrom(0, NaN, Infinity, -Infinity, 1e-320, 1e-30, 1e30, -1e30, 1 + 1e-15, 1 + 1e-10),
);
const numbers = (length) => fc.array(awkward, { minLength: length, maxLength: length });
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const kind = (name, fields) => fc.record({ kind: fc.constant(name), legend: optional(fc.constant(name)), ...fields });
const edges = fc.constantFrom([0, 1, 2], [2, 1, 0], [-5, 1, 1], [0, 0, 0], [1e-30, 1, 1e30], [0, NaN, 1]);
const scale = { label: fc.constant("label"), log: fc.boolean(), range: optional(numbers(2)) };

const anyMark = fc.oneof(
  kind("line", {
    x: numbers(4),
    y: numbers(4),
    fill: optional(fc.nat(9)),
    arrow: fc.boolean(),
    dash: fc.constant("dashed"),
  }),
  kind("points", { x: numbers(3), y: numbers(3), error: optional(numbers(3)), values: optional(numbers(3)) }),
  kind("heatmap", { xEdges: edges, yEdges: edges, values: numbers(4) }),
  kind("cells", { polygons: fc.tuple(numbers(6), numbers(0)), values: optional(numbers(2)) }),
  kind("rule", { axis: fc.constantFrom("x", "y"), at: awkward, to: optional(awkward) }),
  kind("labels", {
    labels: fc.array(fc.record({ x: awkward, y: awkward, text: fc.constant("label") }), { maxLength: 2 }),
  }),
);

/** Figures of every kind of mark, with empty, zero, huge and missing values on linear and logarithmic scales. */
export const anyFigure = fc.record({
  panels: fc.array(
    fc.record({
      x: fc.record(scale),
      y: fc.record(scale),
      colourScale: optional(fc.record(scale)),
      equalScales: fc.boolean(),
      marks: fc.array(anyMark, { maxLength: 3 }),
    }),
    { maxLength: 2 },
  ),
});
