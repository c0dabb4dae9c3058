import { InputError } from "../../text/errors.ts";
import type { Figure, Mark } from "../figure.ts";

/** Refuses a figure whose arrays do not match, which would otherwise be drawn wrongly without a word. */
export function checkFigure({ panels, panelSize, columns }: Figure): void {
  if (panelSize && !panelSize.every((length) => length > 0 && length < Infinity))
    throw new InputError(`a figure's panelSize must be two positive lengths, not ${panelSize.join(" × ")}`);
  if (columns !== undefined && panels.length > 0 && !(Number.isInteger(columns) && columns > 0))
    throw new InputError(`a figure's columns must be a positive whole number, not ${columns}`);
  panels.forEach(({ marks }, panel) =>
    marks.forEach((mark, index) => {
      const [expected, arrays] = parallelArrays(mark);
      for (const [name, array] of Object.entries(arrays))
        if (typeof array === "object" && array.length !== expected)
          throw new InputError(
            `panel ${panel + 1}, mark ${index + 1} (${mark.kind}): ${name} has length ${array.length}, not ${expected}`,
          );
    }),
  );
}

function parallelArrays(mark: Mark): [length: number, Record<string, ArrayLike<unknown> | number | undefined>] {
  switch (mark.kind) {
    case "line":
      return [mark.x.length, { y: mark.y }];
    case "points":
      return [mark.x.length, { y: mark.y, error: mark.error, size: mark.size, values: mark.values, tips: mark.tips }];
    case "heatmap":
      return [Math.max(0, mark.xEdges.length - 1) * Math.max(0, mark.yEdges.length - 1), { values: mark.values }];
    case "cells":
      return [mark.polygons.length, { values: mark.values }];
    default:
      return [0, {}];
  }
}
