import { findMatlab, findPython, hostPath } from './process/programs.js';

/** What differs between the languages. All speak the protocol of process/frames.ts. */
export interface Language {
  readonly name: 'Python' | 'JavaScript' | 'MATLAB';
  readonly ending: RegExp;
  readonly comment: string;
  /** What a file must do to have a function, before its name. */
  readonly defines: string;
  /** Its files run from the disk, and not from the bytes that were digested. */
  readonly runsFromDisk?: boolean;
  /** Its host sees every file that the code opens. */
  readonly tracksReads?: boolean;
  /** The command of its host, for a file of this name. */
  readonly command: (file: string) => string[];
}

/** MATLAB and Octave cannot open a socket, so two named pipes stand in for it. It dies if one breaks. */
const THROUGH_PIPES = `
CELLFREE_PIPES=$(mktemp -d) && mkfifo "$CELLFREE_PIPES/in" "$CELLFREE_PIPES/out" || exit
export CELLFREE_PIPES
(exec 4>"$CELLFREE_PIPES/in"; cat <&3 >&4 || kill -9 $$ 2>&-) &
(exec 4<"$CELLFREE_PIPES/out"; rm -r "$CELLFREE_PIPES"; cat <&4 >&3 || kill -9 $$ 2>&-) &
exec "$@" 3>&-`;

function startMatlab(file: string): string[] {
  const program = findMatlab(file);
  const start = `addpath('${hostPath('matlab').replaceAll("'", "''")}'); cellfree_host`;
  const flags = /octave[^/]*$/i.test(program)
    ? ['--no-window-system', '--quiet', '--no-history', '--eval']
    : ['-singleCompThread', '-nodisplay', '-batch'];
  return ['/bin/sh', '-c', THROUGH_PIPES, 'sh', program, ...flags, start];
}

const LANGUAGES: readonly Language[] = [
  {
    name: 'Python',
    ending: /\.py$/,
    comment: '#',
    defines: 'define a function',
    tracksReads: true,
    command: (file) => [findPython(file), '-u', '-B', hostPath('python')],
  },
  {
    name: 'JavaScript',
    ending: /\.m?js$/,
    comment: '//',
    defines: 'export a function',
    command: () => [
      process.execPath,
      '--disable-warning=ExperimentalWarning',
      hostPath('javascript'),
    ],
  },
  {
    name: 'MATLAB',
    ending: /\.m$/,
    comment: '%',
    defines: 'start with a function, for the stage',
    runsFromDisk: true,
    command: startMatlab,
  },
];

export const ENDINGS = '.py, .m, .mjs or .js';

export function isUserCodePath(text: string): boolean {
  return LANGUAGES.some(({ ending }) => ending.test(text));
}

/** For a path of user code. */
export function findLanguage(path: string): Language {
  return LANGUAGES.find(({ ending }) => ending.test(path)) as Language;
}
