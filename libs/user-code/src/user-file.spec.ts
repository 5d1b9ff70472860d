import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from '../../../test/support/schemes.js';
import { readContents, readUserFile } from './index.js';

const SOURCE = '# η\ndef allocate(drop):\n    return None\n';
const DECLARING = {
  'mine.py': `# cellfree-files: helper.py, model weights/\n${SOURCE}`,
  'helper.py': 'A = 1\n',
  'model weights/first.npy': 'a\r\nb',
};
const read = (files) => readUserFile(join(folderWith(files), Object.keys(files)[0]));

it("a lone file's digest is its SHA-256, wherever it lies", () => {
  expect(read({ 'deep/mine.py': SOURCE })).toMatchObject({
    name: 'mine.py',
    digest: createHash('sha256').update(SOURCE).digest('hex'),
  });
});

it.each([
  ['CRLF', SOURCE.replaceAll('\n', '\r\n')],
  ['a byte order mark', `\ufeff${SOURCE}`],
  ['UTF-16', Buffer.from(`\ufeff${SOURCE}`, 'utf16le')],
])('%s makes no other version', (_, saved) => {
  expect(read({ 'mine.py': saved }).digest).toBe(read({ 'mine.py': SOURCE }).digest);
});

it('the digest follows the declared files, and no others', () => {
  const { digest, files } = read(DECLARING);
  expect(files.map(({ name }) => name)).toEqual(Object.keys(DECLARING));
  const isSame = (change) => read({ ...DECLARING, ...change }).digest === digest;
  expect(isSame({ 'helper.py': 'A = 2\n' })).toBe(false);
  expect(isSame({ 'model weights/first.npy': 'a\nb' })).toBe(false);
  expect(isSame({ 'model weights/more/second.npy': '' })).toBe(false);
  expect(isSame({ 'helper.py': 'A = 1\r\n' })).toBe(true);
  expect(isSame({ 'notes.txt': '', 'model weights/.DS_Store': '' })).toBe(true);
});

it('the copy has the bytes that were digested', () => {
  const source = '// cellfree-files: lib/common.js\r\n';
  const file = read({ 'mine.js': source, 'lib/common.js': 'one' });
  writeFileSync(file.path, 'edited');
  expect(readContents(file).map(({ name, bytes }) => [name, String(bytes)])).toEqual([
    ['mine.js', source],
    ['lib/common.js', 'one'],
  ]);
  writeFileSync(file.files[1].path, 'two');
  expect(() => readContents(file)).toThrow('lib/common.js, which mine.js declares, changed');
});

it('a file that cannot be read is named, with the line that declares it', () => {
  expect(() => readUserFile('absent.py')).toThrow('absent.py: there is no such file');
  expect(() => read({ 'own/mine.py': '# cellfree-files: ../x.py', 'x.py': '' })).toThrow(
    'mine.py:1: ../x.py must be a path inside the folder of mine.py',
  );
  expect(() => readUserFile('mine.jl')).toThrow('must end in .py, .m, .mjs or .js');
  expect(() => readUserFile(join(folderWith({ 'a.py/b': '' }), 'a.py'))).toThrow('not a file');
  expect(() => read({ 'mine.py': '\n#cellfree-files: lost.npy' })).toThrow(
    'mine.py:2: cannot read lost.npy: there is no such file',
  );
});
