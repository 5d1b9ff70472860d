import { zeros } from '../../linear-algebra.js';
import { Stream } from '../../random/stream.js';
import type { Shadowing } from './shadowing.js';

export const independent: Shadowing = {
  defaultDecorrelationM: null,
  seconds: () => 0,
  draw({ key, apPositions, userPositions }) {
    const users = userPositions.length;
    const normals = zeros(apPositions.length * users);
    for (let m = 0; m < apPositions.length; m++) {
      const stream = Stream.of(key, 'linkShadowing', m);
      for (let k = 0; k < users; k++) normals[m * users + k] = stream.normal();
    }
    return normals;
  },
};
