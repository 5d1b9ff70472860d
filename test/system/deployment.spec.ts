// No Slurm and no container runs here. These tests read what the files would ask of them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { packagePath } from '@libs/cellfree';
import { scratchFolder } from '../support/basics.js';
import { outputOf, Process } from '../support/processes.js';

const read = (path) => readFileSync(packagePath(path), 'utf8');

/** The flags that sbatch gets for the array and for the merge. */
async function submit(flags, env = {}) {
  const cwd = scratchFolder();
  const script = (name, text) =>
    writeFileSync(join(cwd, name), `#!/bin/bash\n${text}\n`, { mode: 0o755 });
  script('cellfree', 'true');
  script('sbatch', 'echo "$*" >> calls; echo 7');
  const args = [packagePath('infra/slurm/shards.sh'), 'a.yaml', 9, 'out', ...flags.split(' ')];
  const PATH = `${cwd}:${process.env.PATH}`;
  await outputOf(new Process('bash', args, { cwd, env: { PATH, ...env } }).finished);
  const calls = readFileSync(join(cwd, 'calls'), 'utf8').trim().split('\n');
  return calls.map((call) => call.replace(/ \S*shards\.sh .*/, ''));
}

it.each(['--mem=8G', '--mem 8G', '--mem-per-cpu=1G', '--mem-per-gpu=8G'])(
  'shards.sh gives each job one kind of memory, with %s',
  async (flag) => {
    const [array, merge] = await submit(flag);
    expect(array).toContain(flag);
    for (const call of [array, merge]) expect(call.match(/--mem/g), call).toHaveLength(1);
  },
);

it('shards.sh merges in one small job, with the account and the partition of the shards', async () => {
  const size = '--array=1-9%2 -a 1-9 -c 32 -c32 --cpus-per-task 32 --gres=gpu:1 --exclusive -N1';
  const [array, merge] = await submit(`-A lab ${size} --partition short --mail-type=END`);
  expect(array).toContain(size);
  expect(merge).toBe(
    '--parsable --time=30 --mem=4G -A lab --partition short --mail-type=END --dependency=afterany:7',
  );
  const [, own] = await submit('-p gpu', { MERGE_FLAGS: '--mem-per-cpu=9G -p cpu' });
  expect(own).toBe('--parsable --time=30 -p gpu --mem-per-cpu=9G -p cpu --dependency=afterany:7');
});

it('the image has Node 24 and NumPy, may have Octave, and can be read by its user', () => {
  const stages = read('infra/Dockerfile')
    .split(/^FROM /m)
    .slice(1);
  expect(stages.map((stage) => /^node:(\d+)/.exec(stage)[1])).toEqual(['24', '24']);
  expect(stages[0]).toMatch(/chmod -R u=rwX,go=rX package/);
  expect(stages[1]).toMatch(/^ARG EXTRA_PACKAGES.*python3-numpy.*\$EXTRA_PACKAGES/ms);
  expect(
    parse(read('docker-compose.yml'), { merge: true }).services.worker.build.args,
  ).toHaveProperty('EXTRA_PACKAGES');
});

it("the workers of Compose and Kubernetes have a place for a user's files", () => {
  const { worker } = parse(read('infra/compose.own-code.yml')).services;
  expect(worker.volumes).toMatchObject([{ target: '/code', read_only: true }]);
  expect(worker.command.join(' ')).toMatch(/^worker .*--allow \/code\//);
  const [deployment] = parseAllDocuments(read('infra/kubernetes/workers.yaml'));
  const { containers, volumes } = deployment.toJS().spec.template.spec;
  const mountedAt = (path) => {
    const mount = containers[0].volumeMounts.find(({ mountPath }) => mountPath === path);
    return volumes.find(({ name }) => name === mount.name);
  };
  expect(mountedAt('/code').configMap).toEqual({ name: 'cellfree-code', optional: true });
  expect(mountedAt('/tmp')).toHaveProperty('emptyDir');
});
