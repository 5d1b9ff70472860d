// npm run soak -- [seed] [--faults 100] [--minutes N]. Random faults in one sweep, which must end
// with the bytes of a local run, and with no process that left by itself.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { cleanUp, seededRandom } from '../test/support/basics.js';
import { localRun } from '../test/support/cluster.js';
import { nameCode, writeCode } from './soak-code.js';
import { Victim } from './soak-faults.js';

const SWEEP = {
  name: 'soak',
  aps: 20,
  pilotSymbols: 8,
  precoder: ['conjugate', 'mmse'],
  csi: 'imperfect',
  qos: 0.1,
  realizations: 100,
  keepDrops: true,
  dropsPerJob: 2,
};
/** Before each fault the sweep gets this many more drops a point, so that the fault meets jobs. */
const MORE_DROPS = 16;
const FAULTS_PER_FINISH = 10;

const { values, positionals } = parseArgs({
  options: { faults: { type: 'string', default: '100' }, minutes: { type: 'string' } },
  allowPositionals: true,
});
const seed = Number(positionals[0] ?? 1);
const endMs = performance.now() + 60_000 * Number(values.minutes ?? Infinity);
const random = seededRandom(seed);
const below = (count: number): number => Math.floor(random() * count);

async function soak(): Promise<string> {
  const folder = writeCode();
  const victim = await Victim.start(folder);
  const id = await victim.ask((api) =>
    api.submit({ ...SWEEP, ...nameCode(String), drops: MORE_DROPS }),
  );
  const faults = victim.faults(id, below);
  const names = Object.keys(faults);
  let [drops, count, amidWork] = [MORE_DROPS, 0, 0];
  const extend = (): Promise<unknown> => victim.ask((api) => api.act(id, 'extend', { drops }));
  const checkProcesses = (): void => {
    const { deserter } = victim;
    if (deserter) throw new Error(`a process ended by itself: ${deserter.stderr.slice(-2000)}`);
  };
  // Amid new work, a few drops that are stuck do not show, and a later kill may free them.
  const finish = async (): Promise<void> => {
    for (let done = -1, state; state !== 'completed';) {
      const status = await victim
        .ask(async (api) => {
          const now = await api.status(id);
          // An older snapshot may have lost the last extension.
          if (now.drops < drops) return void (await extend());
          return (now.state === 'completed' || now.progress.done !== done) && now;
        })
        .catch(async () => {
          throw new Error(`seed ${seed}: the sweep has stalled\n${await victim.postMortem(id)}`);
        });
      [done, state] = [status.progress.done, status.state];
    }
  };
  while (count < Number(values.faults) && performance.now() < endMs) {
    const { done } = (await victim.ask((api) => api.status(id))).progress;
    drops += MORE_DROPS;
    await extend();
    // The cluster must have come through the last fault, and be at work again.
    const { state, progress } = await victim.ask(async (api) => {
      const status = await api.status(id);
      if (status.drops < drops) await extend();
      if (status.progress.done <= done) throw new Error(JSON.stringify(status));
      return status;
    });
    const name = names[below(names.length)];
    console.log(`${++count}. ${name}, at ${progress.done} of ${progress.total} drops`);
    amidWork += Number(state !== 'completed');
    await faults[name](below(2));
    checkProcesses();
    if (count % FAULTS_PER_FINISH === 0) await finish();
  }

  await finish();
  const csv = await victim.ask((api) => api.finalCsv(id));
  const kept = await victim.ask((api) => api.text(`/v1/sweeps/${id}/drops`));
  const { progress, errors } = await victim.ask((api) => api.status(id));
  checkProcesses();
  console.log(`computing the ${drops} drops of each point again, undisturbed`);
  const undisturbed = await localRun(
    { ...SWEEP, ...nameCode((name) => join(folder, name)), drops, dropsPerJob: 'auto' },
    2,
  );
  const isSame = csv === undisturbed() && kept === undisturbed('drops.csv');
  if (!isSame) throw new Error(`seed ${seed}: results.csv or drops.csv DIFFERS from a local run's`);
  if (progress.done !== progress.total || errors.length > 0)
    throw new Error(`seed ${seed}: the status is wrong: ${JSON.stringify({ progress, errors })}`);
  return `${count} faults, ${amidWork} of them with work left`;
}

console.log(`seed ${seed}, ${await soak().finally(cleanUp)}: the bytes are those of a local run`);
