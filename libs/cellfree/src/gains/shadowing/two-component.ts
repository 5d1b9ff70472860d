import type { Position } from '../../model.js';
import { Stream } from '../../random/stream.js';
import { correlator, correlatorSeconds } from './correlate.js';
import type { Shadowing } from './shadowing.js';

/** Half the variance comes from the AP's surroundings, and half from the user's. */
export const twoComponent: Shadowing = {
  defaultDecorrelationM: 100,
  seconds: (aps, users) => correlatorSeconds(aps, 1) + correlatorSeconds(users, 1),
  draw({ key, apPositions, userPositions, correlation }) {
    const component = (nodes: readonly Position[], stream: Stream): Float64Array => {
      const normals = Float64Array.from(nodes, () => stream.normal());
      correlator(nodes, correlation)(normals);
      return normals;
    };
    const atAp = component(apPositions, Stream.of(key, 'apShadowing', 0));
    const atUser = component(userPositions, Stream.of(key, 'userShadowing', 0));
    return new Float64Array(atAp.length * atUser.length).map(
      (_, link) =>
        Math.SQRT1_2 * (atAp[Math.floor(link / atUser.length)] + atUser[link % atUser.length]),
    );
  },
};
