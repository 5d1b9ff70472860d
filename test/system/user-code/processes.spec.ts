import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { serialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { onCleanUp, until } from '../../support/basics.js';
import { Process } from '../../support/processes.js';
import { dropOf, isAlive, needsPython, PYTHON, schemeOf } from '../../support/schemes.js';

/** Each starts a process of its own, writes both ids, and hangs where it can notice nothing. */
const HANGING = {
  'hang.py': `import os, subprocess
def allocate(drop):
    child = subprocess.Popen(["sleep", "600"])
    print([os.getpid(), child.pid], file=open("pids", "w"), flush=True)
    10 ** 10 ** 10`,
  'hang.js': `exports.allocate = () => {
    const child = require('child_process').spawn('sleep', ['600']);
    require('fs').writeFileSync('pids', JSON.stringify([process.pid, child.pid]));
    for (;;);
  }`,
};

/** A program that runs the scheme on one drop, and prints the outcome's status. */
function callerOf(name, source, settings = {}) {
  const file = schemeOf({ [name]: source });
  const [caller, input] = ['caller.mjs', 'input'].map((each) => join(dirname(file.path), each));
  writeFileSync(input, serialize([file, dropOf(0), settings]));
  writeFileSync(
    caller,
    `import { readFileSync } from 'node:fs';
    import { deserialize } from 'node:v8';
    import { runScheme } from '${pathToFileURL(packagePath('dist/test/support/schemes.js'))}';
    console.log(runScheme(...deserialize(readFileSync(${JSON.stringify(input)}))).status);`,
  );
  return caller;
}

/** One that has ended may wait for its new parent to reap it, which some containers never do. */
function isRunning(pid) {
  const stat = `/proc/${pid}/stat`;
  return isAlive(pid) && !(existsSync(stat) && readFileSync(stat, 'utf8').includes(') Z '));
}

const STARTS = {
  'its thread is terminated': (caller) => {
    const thread = new Worker(caller);
    onCleanUp(() => thread.terminate());
    return () => thread.terminate();
  },
  'its parent gets kill -9': (caller) => {
    const parent = new Process(process.execPath, [caller]);
    return () => parent.stop('SIGKILL');
  },
};

it.for(Object.keys(HANGING).flatMap((name) => Object.keys(STARTS).map((end) => [name, end])))(
  '%s ends, with what it started, when %s',
  async ([name, ending], context) => {
    if (name.endsWith('.py')) needsPython(context);
    const caller = callerOf(name, HANGING[name]);
    const end = STARTS[ending](caller);
    const [scheme, child] = await until('the hang', () =>
      JSON.parse(readFileSync(join(dirname(caller), 'pids'), 'utf8')),
    );
    expect([scheme, child].map(isRunning)).toEqual([true, true]);
    await end();
    await until('their end', () => !isAlive(scheme) && !isRunning(child));
  },
);

it.for([
  [
    'noisy.py',
    `import os, sys
print("loading")
def allocate(drop):
    breakpoint()
    print("threads", os.environ["OPENBLAS_NUM_THREADS"], "η", repr(sys.stdin.read()))
    os.write(1, b"x" * 1000000)
    return [0.01] * 3`,
  ],
  [
    'noisy.js',
    `console.log('loading');
    exports.allocate = () => {
      debugger;
      const input = require('fs').readFileSync(0, 'utf8');
      console.log('threads', process.env.OPENBLAS_NUM_THREADS, 'η', "'" + input + "'");
      console.log('x'.repeat(1e6));
      return [0.01, 0.01, 0.01];
    }`,
  ],
])('%s may print, read its input and keep a breakpoint', async ([name, source], context) => {
  if (name.endsWith('.py')) needsPython(context);
  const { status, stdout, stderr } = await new Process(process.execPath, [callerOf(name, source)])
    .finished;
  expect([status, stdout]).toEqual([0, 'solved\n']);
  expect(stderr).toMatch(/^loading\nthreads 1 η ''\nx+\n\(noisy.* prints more, which is not shown/);
  expect(stderr.length).toBeLessThan(20_000);
});

it.for([
  [
    'stop.py',
    'def allocate(drop):\n    breakpoint()\n    return [0.01] * 3',
    /\(Pdb\)/,
    'p drop.point["aps"] * 123456789',
  ],
  [
    'stop.mjs',
    'export async function allocate(drop) {\n  await 0;\n  debugger;\n  return drop.pilots.map(() => 0.01);\n}',
    /break in stop.mjs:3/,
    'exec drop.point.aps * 123456789',
  ],
])(
  'in a replay %s stops in a debugger, past the time limit',
  async ([name, source, prompt, command], context) => {
    needsPython(context);
    const caller = callerOf(name, source, { isInteractive: true, timeoutSeconds: 0.001 });
    const onTerminal = ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])'];
    const terminal = spawn(PYTHON, [...onTerminal, process.execPath, caller]);
    onCleanUp(() => terminal.kill('SIGKILL'));
    let screen = '';
    terminal.stdout.on('data', (text) => (screen += text));
    await until('the prompt', () => prompt.test(screen));
    terminal.stdin.write(`${command}\r`);
    await until('the answer', () => screen.includes('987654312'));
    terminal.stdin.write('c\r');
    await until('the outcome', () => screen.includes('solved'));
  },
);

it('a replay without a terminal passes over a debugger statement', async () => {
  const source = 'exports.allocate = () => { debugger; return null; };';
  const caller = new Process(process.execPath, [
    callerOf('stop.js', source, { isInteractive: true }),
  ]);
  expect(await caller.finished).toMatchObject({ status: 0, stdout: 'infeasible\n' });
});
