import { modelSkipReason, type Point, type Position, type Site } from '@libs/cellfree';
import type { Spec } from '../spec/spec.js';

/** Gives a function that says why a point has no meaning, if so. */
export function makeSkipCheck(spec: Spec): (point: Point) => string | undefined {
  const outermost = outermostPosition(spec);
  const isPartlyRandom = !spec.apPositions || !spec.userPositions;
  return (point) => {
    const { users, pilotSymbols, coherenceSymbols, areaKm } = point;
    if (pilotSymbols >= coherenceSymbols) {
      return `pilotSymbols (by default, users) must be below coherenceSymbols, got ${pilotSymbols} and ${coherenceSymbols}; raise coherenceSymbols or share pilots`;
    }
    if (spec.qosPerUser && spec.qosPerUser.length !== users) {
      return `qosPerUser has ${spec.qosPerUser.length} rates for ${users} users; give one for each, or set users`;
    }
    if (
      point.placement !== 'uniform' &&
      spec.apPositions &&
      (point.placement === 'grid' || spec.userPositions)
    )
      return `placement ${point.placement} has nothing to place, since the sweep gives those positions; remove apPositions, or use placement uniform`;
    if (outermost && (point.wrapAround || isPartlyRandom) && reachM(outermost) > areaKm * 1000) {
      const why = point.wrapAround ? 'wrapAround' : 'placing the other nodes at random';
      return `the position [${outermost.join(', ')}] is outside the square from 0 to ${areaKm * 1000} m, which ${why} needs; shift the positions or raise areaKm${point.wrapAround ? ', or set wrapAround to false' : ''}`;
    }
    return modelSkipReason(point);
  };
}

/** The side of the smallest square at the origin that holds the position. */
function reachM([x, y]: Position): number {
  return x < 0 || y < 0 ? Infinity : Math.max(x, y);
}

function outermostPosition({ apPositions = [], userPositions = [] }: Site): Position | undefined {
  const positions = [...apPositions, ...userPositions];
  return positions.length > 0
    ? positions.reduce((a, b) => (reachM(b) > reachM(a) ? b : a))
    : undefined;
}
