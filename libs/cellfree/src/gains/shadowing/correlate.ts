import type { Position } from '../../model.js';

/** Below this a node adds nothing new: it stands where an earlier one does. */
const LEAST_VARIANCE = 1e-12;

/** A guess at the time to make a correlator and use it. */
export function correlatorSeconds(nodes: number, uses: number): number {
  return nodes * nodes * (5e-8 + 2e-10 * nodes + 6e-10 * uses);
}

/**
 * Gives a function that correlates independent normals in place. It uses the Cholesky factor in
 * index order, so that later nodes never change the values of earlier ones.
 */
export function correlator(
  nodes: readonly Position[],
  correlation: (a: Position, b: Position) => number,
): (normals: Float64Array) => void {
  const factor: Float64Array[] = [];
  nodes.forEach((node, i) => {
    const row = new Float64Array(i + 1);
    factor.push(row);
    for (let j = 0; j <= i; j++) {
      const other = factor[j];
      let rest = correlation(node, nodes[j]);
      for (let t = 0; t < j; t++) rest -= row[t] * other[t];
      if (j === i) row[j] = rest > LEAST_VARIANCE ? Math.sqrt(rest) : 0;
      else row[j] = other[j] > 0 ? rest / other[j] : 0;
    }
  });
  return (normals) => {
    for (let i = factor.length - 1; i >= 0; i--) {
      let sum = 0;
      for (let j = 0; j <= i; j++) sum += factor[i][j] * normals[j];
      normals[i] = sum;
    }
  };
}
