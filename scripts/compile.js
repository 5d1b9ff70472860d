// Checks and compiles the TypeScript that an edit affects. `nest build` writes the same files, but
// checks all of them each time.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';

/** @type {typeof import('typescript')} An `import` would first scan its 9 MB for exports. */
const ts = createRequire(import.meta.url)('typescript');

process.chdir(join(import.meta.dirname, '..'));

const config = ts.parseJsonConfigFileContent(
  ts.readConfigFile('tsconfig.build.json', ts.sys.readFile).config,
  ts.sys,
  process.cwd(),
  { incremental: true, tsBuildInfoFile: resolve('dist', '.tsbuildinfo') },
);

/** @param {string} source @param {string} extension */
const toOutput = (source, extension) =>
  resolve('dist', relative('.', source).replace(/\.ts$/, extension));

/**
 * Node knows no aliases such as `@libs/sweep`. They are replaced in the text, since with a
 * transformer tsc forgets what each file declares, and checks all that import an edited one.
 * @param {string} output @param {string} text
 */
function resolveAliases(output, text) {
  return text.replace(/(?<=\b(?:from |import[ (])['"])@[\w/-]+/g, (alias) => {
    const source = config.options.paths?.[alias]?.[0];
    if (!source) return alias;
    const path = relative(dirname(output), toOutput(source, '.js')).replaceAll('\\', '/');
    return path.startsWith('.') ? path : `./${path}`;
  });
}

/** @param {string[]} sources */
function removeOtherOutputs(sources) {
  const wanted = new Set(
    sources.flatMap((path) => [toOutput(path, '.js'), toOutput(path, '.d.ts')]),
  );
  /** @param {string} folder */
  const prune = (folder) => {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) prune(path);
      else if (!wanted.has(path)) rmSync(path);
    }
    if (readdirSync(folder).length === 0) rmSync(folder, { recursive: true });
  };
  for (const name of ['apps', 'libs', 'bench', 'test'])
    if (existsSync(join('dist', name))) prune(resolve('dist', name));
}

const host = ts.createIncrementalCompilerHost(config.options);
host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
host.writeFile = (/** @type {string} */ path, /** @type {string} */ text) =>
  ts.sys.writeFile(path, /\.[jt]s$/.test(path) ? resolveAliases(path, text) : text);
const program = ts.createIncrementalProgram({
  rootNames: config.fileNames,
  options: config.options,
  host,
});
const problems = [
  ...config.errors,
  ...program.getOptionsDiagnostics(),
  ...program.getSyntacticDiagnostics(),
  ...program.getSemanticDiagnostics(),
  ...program.getDeclarationDiagnostics(),
  ...program.emit().diagnostics,
];
removeOtherOutputs(program.getSourceFiles().map(({ fileName }) => fileName));

if (problems.length > 0) {
  console.error(
    ts.formatDiagnostics(ts.sortAndDeduplicateDiagnostics(problems), {
      getCanonicalFileName: (path) => path,
      getCurrentDirectory: () => process.cwd(),
      getNewLine: () => '\n',
    }),
  );
  process.exitCode = 1;
}
