import { exp } from '../elementary.js';

/** A term of the series below this is left out. */
const NEGLIGIBLE = 1e-17;

/** J_0(x), J_1(x), … until they are negligible, by Miller's recurrence from above. */
function besselSeries(x: number): Float64Array {
  const last = Math.ceil(x + 5 * Math.sqrt(x) + 25);
  const values = new Float64Array(last + 2);
  values[last] = 1e-200;
  for (let l = last; l > 0; l--) values[l - 1] = ((2 * l) / x) * values[l] - values[l + 1];
  const one = values.reduce((sum, value, l) => (l % 2 === 0 ? sum + 2 * value : sum), -values[0]);
  return values.map((value) => value / one);
}

/**
 * The correlation of a half-wavelength line array, whose first row is
 * T_0n = E exp(jπn·sin(φ + δ)·cos(ϑ + ε)) for independent normal δ and ε of deviation σ.
 *
 * The product is half of sin(φ + ϑ + δ + ε) + sin(φ − ϑ + δ − ε), and δ + ε and δ − ε are
 * independent. So T_0n = F_n(φ + ϑ)·F_n(φ − ϑ), with F_n(α) = Σ_l J_l(πn/2)·exp(−l²σ² + jlα).
 */
export class LocalScattering {
  /** For each lag from 1, the factors of cos 0, j·sin α, cos 2α, j·sin 3α, …, an even number. */
  private readonly series: Float64Array[];
  /** Those waves, at φ + ϑ and at φ − ϑ. */
  private readonly above: Float64Array;
  private readonly below: Float64Array;

  constructor(antennas: number, spreadDeg: number) {
    const spread = (spreadDeg * Math.PI) / 180;
    this.series = Array.from({ length: antennas - 1 }, (_, i) => {
      const terms = besselSeries((Math.PI * (i + 1)) / 2).map(
        (bessel, l) => (l === 0 ? 1 : 2) * bessel * exp(-l * l * spread * spread),
      );
      const last = terms.findLastIndex((term) => Math.abs(term) > NEGLIGIBLE);
      return terms.slice(0, (last | 1) + 1);
    });
    this.above = new Float64Array(Math.max(0, ...this.series.map(({ length }) => length)));
    this.below = new Float64Array(this.above.length);
  }

  /** Writes the first row for a link of `linkAngles`, as pairs of real and imaginary parts. */
  firstRow(angles: Float64Array, link: number, row: Float64Array): void {
    const { series, above, below } = this;
    const cosCos = angles[4 * link] * angles[4 * link + 2];
    const sinSin = angles[4 * link + 1] * angles[4 * link + 3];
    const sinCos = angles[4 * link + 1] * angles[4 * link + 2];
    const cosSin = angles[4 * link] * angles[4 * link + 3];
    fillWaves(above, cosCos - sinSin, sinCos + cosSin);
    fillWaves(below, cosCos + sinSin, sinCos - cosSin);
    row[0] = 1;
    row[1] = 0;
    for (let lag = 1; lag <= series.length; lag++) {
      const terms = series[lag - 1];
      let aboveRe = 0;
      let aboveIm = 0;
      let belowRe = 0;
      let belowIm = 0;
      for (let l = 0; l < terms.length; l += 2) {
        aboveRe += terms[l] * above[l];
        belowRe += terms[l] * below[l];
        aboveIm += terms[l + 1] * above[l + 1];
        belowIm += terms[l + 1] * below[l + 1];
      }
      row[2 * lag] = aboveRe * belowRe - aboveIm * belowIm;
      row[2 * lag + 1] = aboveRe * belowIm + aboveIm * belowRe;
    }
  }
}

/** cos lα at each even l, and sin lα at each odd l. */
function fillWaves(waves: Float64Array, cos: number, sin: number): void {
  const stepRe = cos * cos - sin * sin;
  const stepIm = 2 * cos * sin;
  for (let l = 0, re = 1, im = 0; l < waves.length; l += 2) {
    waves[l] = re;
    waves[l + 1] = re * sin + im * cos;
    const next = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = next;
  }
}
