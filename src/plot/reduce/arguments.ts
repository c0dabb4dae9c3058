/** What the reduction's figures take. */
import { listOr } from "../../reduce/arguments.ts";
import { aBoolean, aNumber, aString, listOf, madeBy, objectWith, oneOf, optionsOf } from "../../text/arguments.ts";
import { aPair } from "../../triple-axis/arguments.ts";

const MAP_OPTIONS = {
  limits: listOr(aPair, (value, name) =>
    (typeof value === "object" ? objectWith({ percentiles: aPair }) : oneOf("auto", "full"))(value, name),
  ),
  log: aBoolean,
  style: aString,
  scale: oneOf("shared", "separate"),
  pixels: aNumber,
  xRange: aPair,
  yRange: aPair,
};

export const mapOptions = optionsOf(MAP_OPTIONS);

export const cutFigureOptions = optionsOf({
  ...MAP_OPTIONS,
  fits: listOf(madeBy("fitPeaks", "cut", "peaks")),
  alongRange: aPair,
  intensityRange: aPair,
});

export const dispersionOptions = optionsOf({
  ...MAP_OPTIONS,
  alongRange: aPair,
  energyRange: aPair,
  mapSlice: aNumber,
});

export const viewFigureOptions = optionsOf({
  ...MAP_OPTIONS,
  fit: madeBy("fitCut", "line", "isFitted"),
  map: madeBy("energyMaps", "maps", "axes"),
  alongRange: aPair,
  intensityRange: aPair,
  energyRange: aPair,
});
