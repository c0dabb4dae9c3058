/** Figures as plain data. They survive `structuredClone`, and every renderer draws the same thing from them. */
import type { Vec2 } from "../physics/vector.ts";

/** A CSS hex colour such as `#c0392b`, or an index into the palette, which follows the theme. */
export type Colour = string | number;
export type Marker = "circle" | "square" | "diamond" | "triangle" | "triangle-down" | "cross" | "plus" | "star";
export type Numbers = ArrayLike<number>;

export interface Stroke {
  /** By default the theme's ink. */
  readonly colour?: Colour;
  /** In points. */
  readonly width?: number;
  readonly dash?: "solid" | "dashed" | "dotted";
  readonly opacity?: number;
}

export interface Axis {
  readonly label: string;
  /** By default what the marks need. */
  readonly range?: Vec2;
  readonly log?: boolean;
  /** Ticks and grid lines of your own, in data units, instead of round numbers. */
  readonly ticks?: readonly { readonly at: number; readonly label: string }[];
  readonly grid?: boolean;
}

/** Another scale along x, for a quantity that changes with it. */
export interface Ruler {
  /** Short, as it stands beside the scale. */
  readonly label: string;
  readonly ticks: NonNullable<Axis["ticks"]>;
  /** On top of the frame instead of under the x axis. */
  readonly above?: boolean;
}

export interface ColourScale {
  readonly label: string;
  /** By default what the marks need. */
  readonly range?: Vec2;
  readonly log?: boolean;
  readonly map?: "viridis" | "inferno" | "diverging" | "greys";
}

interface MarkBase {
  /** Puts the mark in the legend. */
  readonly legend?: string;
}

/** A curve; NaN breaks it. With `fill` it is closed and filled. */
export interface LineMark extends MarkBase, Stroke {
  readonly kind: "line";
  readonly x: Numbers;
  readonly y: Numbers;
  readonly fill?: Colour;
  readonly arrow?: boolean;
}

export interface PointsMark extends MarkBase {
  readonly kind: "points";
  readonly x: Numbers;
  readonly y: Numbers;
  /** Half-lengths of vertical error bars. */
  readonly error?: Numbers;
  readonly marker?: Marker;
  /** Radius in points, for all or for each. */
  readonly size?: number | Numbers;
  readonly colour?: Colour;
  /** Colours each point by the panel's colour scale instead. */
  readonly values?: Numbers;
  readonly hollow?: boolean;
  /** What the workbench says when each point is pointed at. */
  readonly tips?: readonly string[];
}

/** Rectangular bins coloured by value, x running fastest. NaN is left blank. */
export interface HeatmapMark extends MarkBase {
  readonly kind: "heatmap";
  readonly xEdges: Numbers;
  readonly yEdges: Numbers;
  readonly values: Numbers;
}

/** Polygons, each as x₀, y₀, x₁, y₁ …: filled by `values`, outlined by `stroke`, or both. */
export interface CellsMark extends MarkBase {
  readonly kind: "cells";
  readonly polygons: readonly Numbers[];
  readonly values?: Numbers;
  readonly stroke?: Stroke;
}

/** A line, or with `to` a band, across the whole panel. */
export interface RuleMark extends MarkBase, Stroke {
  readonly kind: "rule";
  readonly axis: "x" | "y";
  readonly at: number;
  readonly to?: number;
}

/** Text beside points. Labels move round their points to avoid each other; those that find no room are left out, last first. */
export interface LabelsMark extends MarkBase {
  readonly kind: "labels";
  readonly labels: readonly { readonly x: number; readonly y: number; readonly text: string }[];
  readonly colour?: Colour;
  /** In points. */
  readonly size?: number;
  /** Whether a label clears the ink around its letters. By default it does where it has to stand on some. */
  readonly halo?: boolean;
  /** Sets each label on its point, as on a contour line, instead of beside it. */
  readonly centred?: boolean;
}

export type Mark = LineMark | PointsMark | HeatmapMark | CellsMark | RuleMark | LabelsMark;

export interface Panel {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly rulers?: readonly Ruler[];
  /** Drawn in order and clipped to the axes. */
  readonly marks: readonly Mark[];
  /** Its height as a fraction of the figure's panel size, as for residuals under a fit. */
  readonly relativeHeight?: number;
  /** One unit is as long on x as on y. */
  readonly equalScales?: boolean;
  /** Gives the panel its own colour bar. */
  readonly colourScale?: ColourScale;
  /** By default the legend takes a corner that is free of data, and goes below the axes if there is none. */
  readonly legend?: "below" | "none";
}

/** A line of text under the panels; warnings are red. */
export interface Note {
  readonly text: string;
  readonly warning?: boolean;
}

export interface Figure {
  readonly title?: string;
  readonly subtitle?: string;
  readonly panels: readonly Panel[];
  /** Panels in a row; by default the grid is near square. */
  readonly columns?: number;
  /** Width and height of one panel with its axes, in points. */
  readonly panelSize?: Vec2;
  /** One colour bar for all panels that have none of their own. */
  readonly colourScale?: ColourScale;
  readonly notes?: readonly Note[];
}

export type FigureFormat = "svg" | "png" | "pdf";

export interface RenderOptions {
  readonly theme?: "light" | "dark" | "grey";
  /** Resolution of a PNG; by default 300, and less for large sheets. */
  readonly dpi?: number;
}
