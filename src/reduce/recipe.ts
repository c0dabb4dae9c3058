/** What a data set is made from. */
import type { Vec3 } from "../physics/vector.ts";
import type { Problem } from "../text/errors.ts";
import type { SubtractOptions } from "./background.ts";
import type { PlaneOptions } from "./common-plane.ts";
import type { FoldOptions } from "./folding.ts";
import type { MaskOptions } from "./masks.ts";
import type { ExcludeOptions, Member, MemberOptions } from "./members.ts";
import type { MergeOptions } from "./merge.ts";
import type { AngleOffset } from "./offsets.ts";
import type { PixelSource } from "./pool.ts";
import type { ScaleOptions } from "./scales/scale.ts";
import type { ReadOptions } from "./scan.ts";
import type { SuspectOptions } from "./suspects.ts";

/** What can be changed without reading the files again. */
export interface DataSetOptions extends PlaneOptions, MemberOptions, MergeOptions, MaskOptions, FoldOptions {
  /** The vectors along which maps are drawn; by default u and v. */
  readonly plotX?: Vec3;
  readonly plotY?: Vec3;
}

export interface ReduceOptions extends DataSetOptions, ReadOptions, ExcludeOptions, ScaleOptions {}

/** All that it takes to make a data set again. Its background is another data set. */
export interface Recipe<Background = { readonly pixelSource: PixelSource }> {
  readonly members: readonly Member[];
  readonly options: Omit<DataSetOptions, keyof MemberOptions>;
  /** About files that are not among the members. */
  readonly problems: readonly Problem[];
  readonly background?: { readonly data: Background; readonly options: SubtractOptions };
  readonly suspects?: SuspectOptions;
}

/**
 * What describes the instrument holds for a background too. Offsets of single scans do not, and the data's masks
 * and folding are applied to it only as it is subtracted.
 */
export function sharedWithBackground<Options extends Omit<DataSetOptions, "calibration">>(options: Options): Options {
  const forAll = (offset?: AngleOffset): number | undefined => (typeof offset === "number" ? offset : undefined);
  const { masks, fold, ...shared } = options;
  return { ...(shared as Options), a3Offset: forAll(options.a3Offset), a4Offset: forAll(options.a4Offset) };
}
