import { setTimeout as sleep } from 'node:timers/promises';
import { Cluster } from '../test/support/cluster.js';
import { report, secondsOf, short } from './measure.js';

const LARGEST = {
  aps: 4,
  users: 2,
  realizations: 16,
  name: 'largest',
  precoder: 'conjugate',
  csi: 'perfect',
  scheme: 'equal-power',
  apPowerW: '0.001:0.001:1',
  drops: 2,
};

/** The longest that /health takes beside each heavy request, on a sweep of the most points. */
export async function benchHealth(points = 100_000): Promise<void> {
  const largest = { ...LARGEST, staticW: `1:${points / 1000}` };
  const cluster = await Cluster.start();
  const [{ api }] = await Promise.all([cluster.server(), cluster.worker('--lock', 20)]);
  const get = (path: string) => () => api.text(`/v1/sweeps/largest/${path}`);
  const requests: Record<string, () => Promise<unknown>> = {
    'a plan': () => api.text('/v1/plans', largest),
    'submit and run': () => api.submit(largest).then(get('events')),
    'results as JSON': get('results'),
    'results as CSV': get('results?format=csv'),
    'results as MAT': get('results?format=mat'),
    'a plot': () => api.send('/v1/sweeps/largest/plot').then(({ status }) => `status ${status}`),
    'the journal': get('journal?format=2'),
    'the journal in format 1': get('journal'),
    'the same sweep, reused': () => api.submit({ ...largest, name: 'again' }),
    'a body of 1,000,000 values': () =>
      api
        .send('/v1/sweeps', { apPositions: new Array(500_000).fill([100.5, 200.5]) })
        .then(({ status }) => `status ${status}`),
  };
  const rows: (string | number)[][] = [];
  for (const [name, request] of Object.entries(requests)) {
    let [isDone, longest, note] = [false, 0, ''];
    const timing = secondsOf(async () => {
      note = /^status \d+$/.exec(String(await request()).slice(0, 20))?.[0] ?? '';
    }).finally(() => (isDone = true));
    for (; !isDone; await sleep(20))
      longest = Math.max(longest, await secondsOf(() => api.text('/health')));
    rows.push([name, short(await timing), short(longest), note]);
  }
  report(`Beside ${points} points`, ['request', 'seconds', 'longest /health, seconds', ''], rows);
}
