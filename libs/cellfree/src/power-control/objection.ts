import type { Point } from '../model.js';

/** Why a point's scheme has no meaning there, if so. */
export function schemeObjection(point: Point): string | undefined {
  const hasNoFixedPower = point.staticW + point.apCircuitW + point.backhaulFixedW === 0;
  const hasNoQos = [point.qos].flat().every((rate) => rate === 0);
  return point.scheme === 'max-ee' && hasNoFixedPower && hasNoQos
    ? 'max-ee has no optimum without fixed power and without QoS; raise staticW or qos'
    : undefined;
}
