/** Normal numbers by Marsaglia and Tsang's ziggurat, which shares nothing with the product's. */

const LAYERS = 128;
const TAIL = 3.442619855899;
const AREA = 9.91256303526217e-3;

const density = (x: number): number => Math.exp((-x * x) / 2);

/** The width of each layer of equal area under the density. The lowest includes the tail. */
const WIDTHS = new Float64Array(LAYERS + 1);
WIDTHS.set([AREA / density(TAIL), TAIL]);
for (let i = 2; i < LAYERS; i++)
  WIDTHS[i] = Math.sqrt(-2 * Math.log(AREA / WIDTHS[i - 1] + density(WIDTHS[i - 1])));

/** Gives a function that fills an array with standard normal numbers, each times its scale. */
export function seededNormals(seed: number): (target: Float64Array, scales: Float64Array) => void {
  const counter = Int32Array.of(seed);
  /** SplitMix32. */
  const word = (): number => {
    let z = (counter[0] += 0x9e3779b9 | 0) | 0;
    z = Math.imul(z ^ (z >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return z ^ (z >>> 15);
  };
  const uniform = (): number => ((word() >>> 0) + 0.5) / 2 ** 32;
  const tail = (): number => {
    for (;;) {
      const x = -Math.log(uniform()) / TAIL;
      if (-2 * Math.log(uniform()) > x * x) return TAIL + x;
    }
  };
  const isUnderDensity = (x: number, layer: number): boolean => {
    const [low, high] = [density(WIDTHS[layer]), density(WIDTHS[layer + 1])];
    return low + uniform() * (high - low) < density(x);
  };
  return (target, scales) => {
    for (let i = 0; i < target.length;) {
      const bits = word();
      const layer = bits & (LAYERS - 1);
      let x = ((bits >> 7) + 0.5) * 2 ** -24 * WIDTHS[layer];
      if (Math.abs(x) >= WIDTHS[layer + 1]) {
        if (layer === 0) x = Math.sign(x) * tail();
        else if (!isUnderDensity(x, layer)) continue;
      }
      target[i] = x * scales[i];
      i++;
    }
  };
}
