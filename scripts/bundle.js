// Joins what tsc wrote, and the packages that it imports, into a few files. Node takes twice as long
// to start a service from the single modules, and each is a request on a network file system.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

process.chdir(join(import.meta.dirname, '..'));

const BUNDLE = 'dist/bundle';

/** They find files or native code beside themselves, so they stay where npm puts them. */
const INSTALLED = ['@fastify/static', '@resvg/*', 'pdfkit', 'pino', 'piscina', 'svg-to-pdfkit'];
/** Other packages ask for these only for features that we do not use, or go on without them. */
const OPTIONAL = [
  ...['@nestjs/microservices', '@nestjs/platform-express', '@nestjs/websockets'],
  ...['@fastify/multipart', '@fastify/view', 'canvas', 'class-*', 'msgpackr-extract'],
];

/** @type {import('esbuild').BuildOptions & { metafile: true }} */
const FOR_NODE = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  outdir: BUNDLE,
  // All in one folder, so that a file is found beside the module that names it, as in the source.
  entryNames: '[name]',
  external: [...INSTALLED, ...OPTIONAL],
  banner: {
    js: `import { createRequire as requireFrom } from 'node:module';
const require = requireFrom(import.meta.url);`,
  },
  metafile: true,
};

/** @param {string[]} inputs @returns {string} The licence of each package that these files are of. */
function licencesOf(inputs) {
  const folders = inputs.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => readFileSync(join(folder, file), 'utf8'));
    return [`===== ${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  return notices.join('\n\n');
}

for (const folder of [BUNDLE, 'dist/dashboard']) rmSync(folder, { recursive: true, force: true });
cpSync('apps/dashboard/public', 'dist/dashboard', { recursive: true });
const threadTasks = readdirSync('dist/apps', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.tasks.js'))
  .map((path) => join('dist/apps', path));

const builds = await Promise.all([
  build({
    ...FOR_NODE,
    entryPoints: [
      'dist/apps/cli/src/main.js',
      'dist/libs/http/src/threads/thread.js',
      ...threadTasks,
    ],
    splitting: true,
    // Nest's OpenAPI document and the worker threads know classes and functions by their names.
    keepNames: true,
  }),
  // On its own, since keeping names costs time wherever a closure is made.
  build({ ...FOR_NODE, entryPoints: ['dist/libs/local/src/solver-thread.js'] }),
  build({
    entryPoints: ['apps/dashboard/src/main.tsx'],
    outfile: 'dist/dashboard/app.js',
    bundle: true,
    minify: true,
    format: 'esm',
    metafile: true,
  }),
]);
const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync(join(BUNDLE, 'LICENCES.txt'), licencesOf(inputs));
