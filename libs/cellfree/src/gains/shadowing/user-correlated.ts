import { correlator, correlatorSeconds } from './correlate.js';
import { independent } from './independent.js';
import type { Shadowing } from './shadowing.js';

/** Seen from one AP, users near each other are shadowed alike. APs are independent. */
export const userCorrelated: Shadowing = {
  defaultDecorrelationM: 9,
  seconds: (aps, users) => correlatorSeconds(users, aps),
  draw(context) {
    const users = context.userPositions.length;
    const normals = independent.draw(context);
    const correlate = correlator(context.userPositions, context.correlation);
    for (let row = 0; row < normals.length; row += users)
      correlate(normals.subarray(row, row + users));
    return normals;
  },
};
