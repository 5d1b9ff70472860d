import { describe, expect, it } from 'vitest';
import { expectWithin } from '../../../../test/support/numbers.js';
import { PowerModel } from './power-model.js';
import { PowerProblem } from './problem.js';
import { SCHEMES } from './schemes/index.js';
import { SOLVERS } from './solvers/index.js';

const [LIMIT_W, FIXED_W, EFFICIENCY] = [0.1, 0.05, 0.5];

/**
 * Two users who each send q ≤ LIMIT_W, as on an uplink: SINR_k = q_k / (noise_k + Σ leaks_ki·q_i).
 * So p_k = q_k / noise_k, and the loads are a diagonal: the identity where each noise is the same.
 */
function uplink(noiseW, leaks, qos = 0) {
  const gamma = leaks.flatMap((row, k) => row.map((leak, i) => (leak * noiseW[i]) / noiseW[k]));
  return new PowerProblem({
    gamma: Float64Array.from(gamma),
    hasInterference: gamma.some(Boolean),
    loadPerUnit: Float64Array.of(1, 0, 0, noiseW[1] / noiseW[0]),
    limit: LIMIT_W / noiseW[0],
    radiatedWPerUnit: Float64Array.from(noiseW),
    equalPowers: Float64Array.from(noiseW, (noise) => LIMIT_W / noise),
    qos,
    model: new PowerModel({
      fixedW: FIXED_W,
      amplifierEfficiency: EFFICIENCY,
      bandwidthHz: 1e6,
      dataShare: 1,
      backhaulWPerGbps: 0,
      backhaulLinks: Float64Array.of(1, 1),
    }),
  });
}

const wattsOf = (problem, { powers }) =>
  [...powers].map((power, k) => power * problem.radiatedWPerUnit[k]);

const LEAKS = [
  [0.01, 0.03],
  [0.02, 0.005],
];

describe.each([
  ['the same noise', [0.004, 0.004]],
  ['more noise at the first', [0.02, 0.001]],
  ['more noise at the second', [0.001, 0.02]],
])('with a limit for each user, and %s', (_, noiseW) => {
  it('max-min reaches the SINR that the Perron roots give', () => {
    // The SINR is 1 / max_k ρ(leaks + noise·e_kᵀ / limit), where ρ is the largest eigenvalue.
    const roots = [0, 1].map((full) => {
      const [[a, b], [c, d]] = LEAKS.map((row, k) =>
        row.map((leak, i) => leak + (i === full ? noiseW[k] / LIMIT_W : 0)),
      );
      return (a + d + Math.sqrt((a - d) ** 2 + 4 * b * c)) / 2;
    });
    const sinr = 1 / Math.max(...roots);
    const problem = uplink(noiseW, LEAKS);
    const solution = SCHEMES['max-min'].perUser(problem);
    expectWithin(1e-9, [...problem.sinrs(solution.powers)], [sinr, sinr]);
    expect(Math.max(...wattsOf(problem, solution))).toBeCloseTo(LIMIT_W, 9);
  });

  it.each(Object.keys(SOLVERS))('max-ee by %s ends at the best of a fine grid', (solver) => {
    const [qos, steps] = [2, 600];
    let best = 0;
    for (let first = 1; first <= steps; first++) {
      for (let second = 1; second <= steps; second++) {
        const q = [(LIMIT_W * first) / steps, (LIMIT_W * second) / steps];
        const rates = LEAKS.map(([a, b], k) =>
          Math.log2(1 + q[k] / (noiseW[k] + a * q[0] + b * q[1])),
        );
        if (Math.min(...rates) < qos) continue;
        best = Math.max(best, (rates[0] + rates[1]) / ((q[0] + q[1]) / EFFICIENCY + FIXED_W));
      }
    }
    const problem = uplink(noiseW, LEAKS, qos);
    const solution = SCHEMES['max-ee'].perUser(problem, SOLVERS[solver]);
    expect(solution.history.at(-1)).toBeGreaterThan(best * (1 - 1e-6));
    expect(solution.history.at(-1)).toBeLessThan(best * 1.002);
    expect(Math.max(...wattsOf(problem, solution))).toBeLessThan(LIMIT_W * (1 + 1e-9));
  });

  it("a QoS that needs more than a user's limit is infeasible", () => {
    const solution = SCHEMES['max-ee'].perUser(uplink(noiseW, LEAKS, 4), SOLVERS.newton);
    expect(solution.status).toBe('infeasible');
  });
});

it('max-ee with a limit for each user meets the closed form without interference', () => {
  // ln(1 + p) / (p + 1) peaks at p = e − 1, and this noise makes the watts proportional to p + 1.
  const noise = (FIXED_W * EFFICIENCY) / 2;
  const none = [0, 0];
  const problem = uplink([noise, noise], [none, none]);
  const { powers, optimalityGap } = SCHEMES['max-ee'].perUser(problem, SOLVERS.newton);
  expectWithin(1e-6, [...powers], [Math.E - 1, Math.E - 1]);
  expect(optimalityGap).toBeLessThan(1e-6);
});
