import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runSweep } from '@libs/sdk';

it.each(['ee-vs-aps', 'ee-vs-power'])(
  '%s agrees with the NumPy version at every point, within 4 standard errors',
  async (name) => {
    const reference = JSON.parse(
      readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), 'utf8'),
    );
    const { points } = await runSweep(reference.spec);
    expect(points).toHaveLength(reference.points.length);
    for (const {
      aps,
      apPowerW,
      csi,
      scheme,
      drops,
      infeasible,
      eeMbitPerJ,
      eeStdError,
    } of reference.points) {
      const ours = points.find(
        (point) =>
          point.aps === aps &&
          point.apPowerW === apPowerW &&
          point.csi === csi &&
          point.scheme === scheme,
      );
      const label = `${aps} APs, ${apPowerW} W, ${csi}, ${scheme}`;
      expect(Math.abs(ours.eeMbitPerJ - eeMbitPerJ), label).toBeLessThan(
        4 * Math.hypot(ours.eeStdError, eeStdError),
      );
      const share = (ours.infeasible + infeasible) / (2 * drops);
      expect(Math.abs(ours.infeasible - infeasible), label).toBeLessThanOrEqual(
        4 * Math.sqrt(2 * drops * share * (1 - share)),
      );
      expect(ours).toMatchObject({ drops, failed: 0 });
    }
  },
);
