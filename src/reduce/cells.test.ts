import polygonClipping from "polygon-clipping";
import { describe, expect, it } from "vitest";
import { dataOf, scanFile, sum, wavenumber } from "../../test/support/multiflexx.ts";
import { mapFromQ } from "./axes.ts";
import { cellsOf, pointAt } from "./cells.ts";
import { locusOf } from "./locus.ts";
import { cornersOf, encloses } from "./polygons.ts";
import { interpolated, nearest, rasterOf } from "./raster.ts";

const area = (ring) =>
  Math.abs(sum(cornersOf(ring).map(([x, y], i, all) => x * all.at(i - 1)[1] - y * all.at(i - 1)[0]))) / 2;
const radians = (degrees) => (degrees * Math.PI) / 180;
/** dQx·dQy = ki·kf·sin a4·dA3·da4, over the fan from 20.5° to 95.5°. */
const sweptArea = (a3Span) =>
  wavenumber(6) * wavenumber(2.5) * radians(a3Span) * (Math.cos(radians(20.5)) - Math.cos(radians(95.5)));
const sliceOf = (...scans) => dataOf(scans).slice(4);

it("no cell reaches outside the concave rim of the measured area", () => {
  const slice = sliceOf({ ei: 8.5, a3: -80, points: 61 });
  const ki = wavenumber(8.5);
  const kf = wavenumber(2.5);
  // Q = e^(−iA3)·(ki − kf·e^(i·a4)) gives back the angles of each corner.
  const angles = cellsOf(slice)
    .polygons.flatMap(cornersOf)
    .map(([x, y]) => {
      const a4 = Math.acos((ki ** 2 + kf ** 2 - x * x - y * y) / (2 * ki * kf));
      const a3 = Math.atan2(-kf * Math.sin(a4), ki - kf * Math.cos(a4)) - Math.atan2(y, x);
      return [a3, a4].map((angle) => angle / radians(1));
    });
  const last = Math.max(...slice.columns.a3);
  expect(angles.filter(([a3, a4]) => !(a3 > -80.05 && a3 < last + 0.05 && a4 > 20.45 && a4 < 95.55))).toEqual([]);
});

describe("a locus", () => {
  it("has the area that the scans sweep, overlaps counted once and gaps left open", () => {
    const rings = locusOf(sliceOf({ a3: -60 }, { a3: -55 }, { a3: -30 }), "measured");
    expect(rings).toHaveLength(2);
    expect(sum(rings.map(area)) / sweptArea(25)).toBeCloseTo(1, 4);
  });

  it("bridges two lost points, but not the time when the beam was off", () => {
    const without = (lost) =>
      scanFile({})
        .split("\n")
        .toSpliced(23, 3 * lost)
        .join("\n");
    const measured = (lost) => sum(locusOf(sliceOf(without(lost)), "measured").map(area)) / sweptArea(1);
    expect([measured(2), measured(4)]).toEqual([expect.closeTo(10, 3), expect.closeTo(5, 3)]);
  });

  it("is planned to where an unfinished scan would have ended", () => {
    const slice = sliceOf(scanFile({}).replace("NP 11", "NP 31"));
    expect(area(locusOf(slice, "planned")[0]) / area(locusOf(slice, "measured")[0])).toBeCloseTo(3, 4);
  });
});

describe.each(["q", "angles"])("cells in %s", (space) => {
  it("tile the locus, and each holds its own point", () => {
    const slice = sliceOf({ a3: -60 }, { a3: -30 });
    const { polygons, sites } = cellsOf(slice, space);
    expect(sum(polygons.map(area)) / sweptArea(20)).toBeCloseTo(1, 4);
    expect(new Set(sites).size).toBe(slice.pointCount);
    // Points on the rim lie on their cell's edge, so a small square round each must overlap it.
    polygons.forEach((ring, i) => {
      const [x, y, d] = [slice.columns.qx[sites[i]], slice.columns.qy[sites[i]], 1e-4];
      const square = cornersOf([x - d, y - d, x + d, y - d, x + d, y + d, x - d, y + d]);
      if (!encloses([ring], [x, y])) expect(polygonClipping.intersection([cornersOf(ring)], [square])).toHaveLength(1);
    });
  });

  it.each([{ points: 1 }, { a4: 10 }, { a4: -58 }, { a3: -180, a3Step: 6, points: 62 }])(
    "are finite for %o",
    (scan) => {
      const { polygons } = cellsOf(sliceOf(scan), space);
      expect(polygons.length).toBeGreaterThanOrEqual(31);
      expect(polygons.flat().every(Number.isFinite)).toBe(true);
    },
  );
});

describe("a raster", () => {
  const slice = dataOf([{ points: 21 }], { plotX: [1, 0, 1], plotY: [1, 0, 0] }).slice(4);
  const { qx, qy, a3 } = slice.columns;
  const places = Array.from(qx, (x, i) => mapFromQ(slice.axes, [x, qy[i]]));
  function pixelsOf(values, painter) {
    const { xEdges, yEdges, values: painted } = rasterOf(slice, values, painter, { x: [-2, 2], y: [-2, 2] }, 250);
    const centre = (edges, i) => (edges[i] + edges[i + 1]) / 2;
    const width = xEdges.length - 1;
    const pixels = Array.from(painted, (value, i) => ({
      value,
      x: centre(xEdges, i % width),
      y: centre(yEdges, Math.floor(i / width)),
    }));
    return pixels.filter(({ value }) => !Number.isNaN(value));
  }

  it("shows the nearest point, over the measured area", () => {
    const pixels = pixelsOf(Float64Array.from(a3.keys()), nearest);
    for (const { x, y, value } of pixels) {
      const distances = places.map((place) => Math.hypot(place[0] - x, place[1] - y));
      expect(distances[value]).toBe(Math.min(...distances));
    }
    const pixelArea = ((4 / 250) * Math.hypot(...slice.axes.xUnit)) ** 2;
    expect((pixels.length * pixelArea) / sweptArea(20)).toBeCloseTo(1, 1);
    expect(pointAt(slice, [0, 0])).toBeUndefined();
  });

  it("interpolates a plane to single precision", () => {
    const pixels = pixelsOf(
      Float64Array.from(places, ([x, y]) => 2 * x - y),
      interpolated,
    );
    expect(pixels.length).toBeGreaterThan(500);
    for (const { x, y, value } of pixels) expect(value).toBeCloseTo(2 * x - y, 6);
  });
});
