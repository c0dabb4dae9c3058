/** Small deviations of a ray as linear forms in independent unit Gaussians, and what a Gaussian acceptance does to them. */

/** The coefficients of the unit Gaussians. The covariance of two forms is their dot product. */
export type Form = number[];

/** Forms start as copies of this. Its signed zeros make them all lists of floats, so that the loops compile only once. */
const ZEROS: Form = [-0, -0, -0, -0, -0, -0, -0, -0];

/** One of up to eight independent variables, with this standard deviation. */
export function variable(count: number, index: number, sigma: number): Form {
  const form = ZEROS.slice(0, count);
  form[index] = sigma;
  return form;
}

/** a·x + b·y. */
export function combine(a: number, x: Form, b: number, y: Form): Form {
  const sum = x.slice();
  for (let i = 0; i < x.length; i++) sum[i] = a * x[i] + b * y[i];
  return sum;
}

export function covarianceOf(x: Form, y: Form): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** A collimator or a mosaic, which passes a ray with the probability exp(−deviation²/(2·variance)). */
export interface Acceptance {
  readonly deviation: Form;
  readonly variance: number;
}

/**
 * Keeps the rays that pass, and returns their fraction, 1/√s with s = 1 + f·f/variance for the deviation f. Among them
 * each form x becomes x − f·(f·x)/(variance·(s + √s)), in place. This is Potter's square-root update, which needs no
 * inverse, and so allows parts of no size.
 */
export function accept({ deviation, variance }: Acceptance, forms: readonly Form[]): number {
  const s = 1 + covarianceOf(deviation, deviation) / variance;
  const gain = 1 / (variance * (s + Math.sqrt(s)));
  for (const form of forms) {
    const share = gain * covarianceOf(deviation, form);
    for (let i = 0; i < form.length; i++) form[i] -= share * deviation[i];
  }
  return 1 / Math.sqrt(s);
}
