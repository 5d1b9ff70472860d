/**
 * For coefficients: per-link. Each AP shares a part of its power among its users, by their gains.
 *
 * @param {import('cellfree-sweep').LinkDrop<{ exponent?: number, load?: number }>} drop
 * @returns {import('cellfree-sweep').Powers}
 */
export function allocate({ gainsDb, serves, apPowerW, options: { exponent = 0.5, load = 1 } }) {
  return gainsDb.map((row, m) => {
    const weights = row.map((db, k) => (serves[m][k] ? 10 ** ((exponent * db) / 10) : 0));
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight && (load * apPowerW * weight) / total);
  });
}
