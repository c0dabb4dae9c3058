/** Results as data. `formats/` turns them into files. */

export interface Quantity {
  /** For figures: "Wavelength". */
  readonly name: string;
  /** For figures: "Å", or empty. */
  readonly unit: string;
}

export interface BinnedAxis extends Quantity {
  /** One more than there are bins, ascending. */
  readonly edges: Float64Array;
  readonly centres: Float64Array;
  readonly log?: boolean;
}

interface Binned {
  readonly file: string;
  readonly x: BinnedAxis;
  readonly value: Quantity;
  readonly values: Float64Array;
  /** One standard deviation. */
  readonly errors: Float64Array;
  /** Trajectories in each bin. */
  readonly counts: Float64Array;
}

export interface Spectrum extends Binned {
  readonly kind: "spectrum";
}

/** Two-dimensional bins, x running fastest. */
export interface BinnedMap extends Binned {
  readonly kind: "map";
  readonly y: BinnedAxis;
}

export interface TextOutput {
  readonly kind: "text";
  readonly file: string;
  readonly text: string;
  /** The file gains `text` with each finished run, and starts with this header. */
  readonly appendUnder?: string;
}

export type Output = Spectrum | BinnedMap | TextOutput;
