import {
  drawLayout,
  type Kernel,
  loadKernel,
  type Point,
  type PrecoderStatistics,
  precoderStatistics,
} from '@libs/cellfree';
import { entriesOf, localKernel, planSweep, resolveSpec } from '@libs/sweep';

/** One point, with imperfect CSI and `max-ee` unless `values` say otherwise. */
export function pointOf(values: object = {}): Point {
  return planSweep(
    resolveSpec({ entries: entriesOf({ csi: 'imperfect', scheme: 'max-ee', ...values }) }).spec,
  ).points[0];
}

export function statisticsOf(
  point: Point,
  drop: number,
  kernel: Kernel = loadKernel(localKernel('auto')),
): PrecoderStatistics {
  const key = { seed: 1, drop };
  return precoderStatistics(drawLayout(key, point).gainsDb, point, { key, kernel });
}
