/** For each parser of ours: inputs that it reads, and random damage to do to them. */
import { readdirSync, readFileSync } from 'node:fs';
import { deflateSync, inflateSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { packagePath } from '@libs/cellfree';
import { decodeText, InputError } from '@libs/common';
import { parseSweepText, readSweepFile, resolveSpec } from '@libs/sweep';
import { type Dice, dressed } from '../test/support/dress.js';
import { gainsOf, positionsOf } from '../test/support/tables.js';

export interface Parser {
  readonly input: (dice: Dice) => Buffer;
  /** Says whether it was read. Anything but an InputError is thrown on. */
  readonly read: (bytes: Buffer) => boolean;
}

const TOKENS = [
  ...'"\',;|\t \n\r#%-+.:[]{}()*&!?\\/=_0i°−\0',
  ...'1e999 -inf NaN null true 1,000 0,5 dBm km MW x y ap user Max Total __proto__ constructor'.split(
    ' ',
  ),
  ...[
    'linspace(',
    'logspace(0,',
    'round(',
    'count: ',
    'scale: log',
    'figure.',
    'shownIn: ',
    '- ',
    '---\n',
  ],
  ...[
    '!!binary ',
    '!!set ',
    '&a ',
    '*a',
    '<<: ',
    '? ',
    '%YAML 1.1\n---\n',
    '# name: ',
    ' r="ZZ99"',
    ' t="e"',
    '<c ',
    '<f>',
  ],
];
const LONGEST_RUN = 200_000;

const SWEEPS = [
  'aps: round(logspace(1, 2, 4))\napPowerW: [10, 20] dBm\nfigure: { x: aps }\nshownIn: { staticW: mW }',
  'aps: [4, 8]\nantennas: [4, 2]\ntogether: [aps, antennas]\nqos: { from: 0.1, to: 1, count: 3, scale: log }',
  'apPositions: |\n  x,y\n  1,2\n  300,40\nuserPositions: [100+2i, 5-1i]\nwrapAround: no\nqosPerUser: &a [1, 2]',
  '{"name": "a", "aps": [[20, 40]], "precision": [], "userPositions": [100, 200], "staticW": {"from": 1, "to": 3, "step": 1}}',
];
const ASSIGNMENTS = [
  'aps=20:20:100',
  'apPowerW=linspace(1, 3, 3) dBm',
  'figure.x=aps',
  'qos=[1,2]',
  'apPositions=[[1,2]]',
  'together=aps,users;csi,scheme',
  'figure={x: aps}',
];
const JSON_TABLES = [
  '[[-100.5,-112],[-110,-Infinity]]',
  '[{"x":1,"y":20,"name":"a"},{"x":30,"y":4}]',
  '{"x":[1,30],"y":{"0":20,"1":4},"s":{"gains":[[-90],[-80]]}}',
  '{"columns":["ap","user","gain"],"data":[[1,1,-90],[1,2,-80]]}',
];

function filesIn(folder: string, ending: RegExp): Buffer[] {
  const names = readdirSync(packagePath(folder)).filter((name) => ending.test(name));
  return names.map((name) => readFileSync(packagePath(folder, name)));
}

/** A long run of one piece shows a pattern whose time grows faster than its input. */
function damaged(original: Uint8Array | string, dice: Dice): Buffer {
  let bytes = Buffer.from(original);
  for (let edits = 1 + dice.below(4); edits > 0; edits--) {
    const at = dice.below(bytes.length + 1);
    const piece = dice.chance(0.6)
      ? Buffer.from(dice.pick(TOKENS))
      : bytes.subarray(at, at + 1 + dice.below(12));
    const [inserted, removed] = dice.pick<[Buffer, number]>([
      [piece, 0],
      [piece, piece.length],
      [Buffer.alloc(0), 1 + dice.below(8)],
      [Buffer.of(dice.pick([0, 1, 127, 255, dice.below(256)])), 1],
    ]);
    const run =
      piece.length > 0 && dice.chance(0.002) && Buffer.alloc(dice.below(LONGEST_RUN), piece);
    bytes = Buffer.concat([bytes.subarray(0, at), run || inserted, bytes.subarray(at + removed)]);
  }
  return bytes;
}

/** Damages one file inside the archive, since its checksums would stop most damage outside. */
function damagedZip(archive: Buffer, ending: RegExp, dice: Dice): Buffer {
  if (dice.chance(0.3)) return damaged(archive, dice);
  const files: Record<string, Uint8Array> = unzipSync(archive);
  const name = dice.pick(Object.keys(files).filter((each) => ending.test(each)));
  return Buffer.from(zipSync({ ...files, [name]: damaged(files[name], dice) }, { level: 0 }));
}

/** The same for the first variable of a MAT-file, if it is compressed. */
function damagedMat(file: Buffer, dice: Dice): Buffer {
  const [header, body] = [file.subarray(0, 128), file.subarray(128)];
  if (body[0] !== 15 || dice.chance(0.3)) return Buffer.concat([header, damaged(body, dice)]);
  const end = 8 + body.readUInt32LE(4);
  const packed = deflateSync(damaged(inflateSync(body.subarray(8, end)), dice));
  const tag = Buffer.from(Uint32Array.of(15, packed.length).buffer);
  return Buffer.concat([header, tag, packed, body.subarray(end)]);
}

function isRead(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function readTable(bytes: Buffer): boolean {
  const finite = (rows: readonly (readonly number[])[]): void => {
    if (!rows.flat().every((value) => value < Infinity)) throw new Error('a value is no number');
  };
  return [
    isRead(() => finite(gainsOf(bytes).gainsDb)),
    isRead(() => finite(positionsOf(bytes).positions)),
  ].includes(true);
}

export function parsers(): Record<string, Parser> {
  const formats = (ending: RegExp): Buffer[] => filesIn('test/fixtures/formats', ending);
  const [mats, arrays, archives, workbooks] = [/\.mat$/, /\.npy$/, /\.npz$/, /\.xlsx$/].map(
    formats,
  );
  const tables = filesIn('test/fixtures/inputs', /\.(csv|txt)$/);
  const sweeps = [
    ...SWEEPS,
    ...filesIn('examples', /\.yaml$/),
    ...filesIn('test/fixtures/inputs', /^sweep/),
  ];
  return {
    table: {
      input: (dice) =>
        damaged(dice.chance(0.2) ? dice.pick(tables) : dressed(dice.below(1e9)).text, dice),
      read: readTable,
    },
    json: { input: (dice) => damaged(dice.pick(JSON_TABLES), dice), read: readTable },
    mat: { input: (dice) => damagedMat(dice.pick(mats), dice), read: readTable },
    numpy: {
      input: (dice) =>
        dice.chance(0.7)
          ? damaged(dice.pick(arrays), dice)
          : damagedZip(dice.pick(archives), /npy$/, dice),
      read: readTable,
    },
    xlsx: {
      input: (dice) => damagedZip(dice.pick(workbooks), /sheet\d|workbook|shared/, dice),
      read: (bytes) => isRead(() => gainsOf(bytes)),
    },
    sweep: {
      input: (dice) => damaged(dice.pick(dice.chance(0.8) ? sweeps : ASSIGNMENTS), dice),
      read: (bytes) =>
        isRead(() => {
          const text = decodeText(bytes, 'f');
          // A file of positions would be opened, so only pairs are assigned.
          const isAssignment = /^[\w.]+=/.test(text) && !/positions=(?!\[\[)/i.test(text);
          resolveSpec(
            isAssignment ? readSweepFile(undefined, [text]) : { entries: parseSweepText(text) },
          );
        }),
    },
  };
}
