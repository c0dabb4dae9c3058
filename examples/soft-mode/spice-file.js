// Writes a synthetic scan in the format of SPICE, for a cubic crystal in its (h, h, l) plane.

const EDGE = 3.905;
const ORIENTATION = [Math.SQRT1_2, Math.SQRT1_2, 0, 0, 0, 1, Math.SQRT1_2, -Math.SQRT1_2, 0];

/** Each row is an object with a number for each column. The scan steps the column `x`. */
export function spiceFile(rows, { number = 1, title = "", x = "e" } = {}) {
  const header = {
    scan: number,
    scan_title: title,
    monochromator: "PG002",
    analyzer: "PG002",
    sense: "-+-",
    collimation: "48-40-40-120",
    samplemosaic: 30,
    latticeconstants: [EDGE, EDGE, EDGE, 90, 90, 90],
    ubmatrix: ORIENTATION.map((value) => (value / EDGE).toFixed(6)),
    plane_normal: [0, 0, 1],
    def_x: x,
    col_headers: "",
  };
  const line = (cells) => cells.map((cell) => String(cell).padStart(9)).join(" ");
  return [
    ...Object.entries(header).map(([key, value]) => `# ${key} = ${value}`),
    `#${line(["Pt.", ...Object.keys(rows[0])])}`,
    ...rows.map((row, i) => ` ${line([i + 1, ...Object.values(row)])}`),
    "",
  ].join("\n");
}
