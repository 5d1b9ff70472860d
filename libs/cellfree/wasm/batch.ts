// AssemblyScript. The memory of one batch of a BeamTask, and its draws. See native/batch.h.
import { drawNormals, drawPhases } from './fading';
import { multiply, multiplyFour, multiplyOne, multiplyWide } from './fixed-matrices';
import { widen } from './guard';
import {
  addBoth,
  addDifference,
  COMPLEX,
  grow,
  im,
  put,
  re,
  startOver,
  take,
  VECTOR,
} from './vector';

export const OWN_SUMS: usize = 4;
const SPARE_ROWS: usize = 4;
const OTHER: u8 = 0;
const SUPPRESSED: u8 = 1;
const BEAM: u8 = 2;

export let isLocal = false;
export let size: usize = 0;
export let blocks: usize = 0;
export let users: usize = 0;
export let groups: usize = 0;
export let totalCount: usize = 0;
export let isErgodic = false;
let sourceCount: usize = 0;
/** 0 without a line of sight. */
let blocksPerAp: usize = 0;

enum Part {
  Lanes,
  Totals,
  Sources,
  Roles,
  Clusters,
  Shapes,
  Matrices,
  Weights,
  Targets,
  Direct,
  Sent,
  NoiseFactors,
  Count,
}
const PARTS = memory.data(4 * Part.Count, 4);

export let lanes: usize = 0;
export let totals: usize = 0;
export let matrices: usize = 0;
export let noiseFactors: usize = 0;
let sources: usize = 0;
let shapes: usize = 0;
let weights: usize = 0;

/** Users × antennas, with this many bytes in a row. */
export let estimates: usize = 0;
export let estimateStride: usize = 0;
export let stack: usize = 0;
export let factor: usize = 0;
export let diagonal: usize = 0;
export let beamVectors: usize = 0;
export let solutions: usize = 0;
export let energies: usize = 0;
export let sums: usize = 0;
export let wideColumns: usize = 0;
export let wideUpper: usize = 0;
let normals: usize = 0;
let phases: usize = 0;
let sharing: usize = 0;

/** The group that `listGroup` listed last. */
export let suppressed: usize = 0;
export let beams: usize = 0;
export let blockCount: usize = 0;
export let blockList: usize = 0;
let order: usize = 0;

export function partAt(part: Part): usize {
  return load<usize>(PARTS + 4 * part);
}

function takePart(part: Part, bytes: usize): usize {
  store<usize>(PARTS + 4 * part, take(bytes));
  return partAt(part);
}

export function reserveBeams(
  local: bool,
  blockSize: usize,
  allBlocks: usize,
  userCount: usize,
  groupCount: usize,
  matrixValues: usize,
  totalValues: usize,
  directBlocks: usize,
  ergodic: bool,
): void {
  blocksPerAp = directBlocks;
  isErgodic = ergodic;
  isLocal = local;
  size = blockSize;
  blocks = allBlocks;
  users = userCount;
  groups = groupCount;
  totalCount = totalValues;
  const rows = blocks * size;
  const unknowns = isLocal ? rows : users;
  const spare = unknowns + SPARE_ROWS;
  estimateStride = (isLocal ? rows : rows | 1) * COMPLEX;

  startOver();
  lanes = takePart(Part.Lanes, 16 * VECTOR);
  totals = takePart(Part.Totals, 8 * totalCount);
  sources = takePart(Part.Sources, 4 * users);
  takePart(Part.Roles, groups * users);
  takePart(Part.Clusters, groups * blocks);
  shapes = takePart(Part.Shapes, 8 * rows * size * users);
  matrices = takePart(Part.Matrices, 4 * matrixValues);
  weights = takePart(Part.Weights, 4 * users);
  takePart(Part.Targets, 4 * users);
  takePart(Part.Direct, blocksPerAp ? 8 * rows * users : 0);
  takePart(Part.Sent, 4 * users);
  noiseFactors = takePart(Part.NoiseFactors, isErgodic ? 4 * matrixValues : 0);
  phases = take(blocksPerAp ? (blocks / blocksPerAp) * users * COMPLEX : 0);
  order = take(4 * users);
  blockList = take(4 * blocks);
  sharing = take(8 * users);
  estimates = take((users + SPARE_ROWS) * estimateStride);
  normals = take(rows * users * COMPLEX);
  stack = take(spare * (rows + users + 1) * COMPLEX);
  factor = take(spare * spare * COMPLEX);
  diagonal = take(unknowns * VECTOR);
  beamVectors = take((users + SPARE_ROWS) * (rows + SPARE_ROWS + 1) * COMPLEX);
  solutions = take(isLocal ? 0 : users * users * COMPLEX);
  energies = take(users * VECTOR);
  sums = take(totalCount * VECTOR);
  wideColumns = take(((rows + users) * unknowns + 3 * rows) * COMPLEX);
  wideUpper = take(unknowns * unknowns * COMPLEX);
  grow();
}

function sourceOf(user: usize): usize {
  return load<usize>(sources + 4 * user);
}

export function weightOf(user: usize): f32 {
  return load<f32>(weights + 4 * user);
}

export function targetOf(user: usize): f32 {
  return load<f32>(partAt(Part.Targets) + 4 * user);
}

export function sentBy(user: usize): v128 {
  return v128.load32_splat(partAt(Part.Sent) + 4 * user);
}

/** The users of the group: first the suppressed ones, of which those with a beam are last. */
export function userAt(index: usize): usize {
  return load<usize>(order + 4 * index);
}

export function estimateOf(user: usize): usize {
  return estimates + user * estimateStride;
}

/** The users of a source are a list that ends at `users`. */
export function firstSharing(user: usize): usize {
  return load<usize>(sharing + 8 * sourceOf(user));
}

export function nextSharing(user: usize): usize {
  return load<usize>(sharing + 8 * user, 4);
}

export function countSources(): void {
  sourceCount = 0;
  for (let k: usize = 0; k < users; k++) store<usize>(sharing + 8 * k, users);
  for (let k = users; k-- > 0;) {
    sourceCount = max(sourceCount, sourceOf(k) + 1);
    store<usize>(sharing + 8 * k, firstSharing(k), 4);
    store<usize>(sharing + 8 * sourceOf(k), k);
  }
}

function listRole(roles: usize, role: u8, listed: usize): usize {
  for (let k: usize = 0; k < users; k++) {
    if (load<u8>(roles + k) == role) store<usize>(order + 4 * listed++, k);
  }
  return listed;
}

export function listGroup(group: usize): void {
  const roles = partAt(Part.Roles) + group * users;
  const firstBeam = listRole(roles, SUPPRESSED, 0);
  suppressed = listRole(roles, BEAM, firstBeam);
  beams = suppressed - firstBeam;
  listRole(roles, OTHER, suppressed);
  const cluster = partAt(Part.Clusters) + group * blocks;
  blockCount = 0;
  for (let m: usize = 0; m < blocks; m++) {
    if (load<u8>(cluster + m)) store<usize>(blockList + 4 * blockCount++, m);
  }
}

function phaseOf(block: usize, user: usize): usize {
  return phases + ((block / blocksPerAp) * users + user) * COMPLEX;
}

/** Adds a user's line of sight at one block to its estimate there, in lanes of type T. */
function addDirect<T>(block: usize, user: usize, cos: v128, sin: v128, out: usize): void {
  let entry = partAt(Part.Direct) + (block * users + user) * 8 * size;
  for (const end = out + size * COMPLEX; out < end; out += COMPLEX, entry += 8) {
    const a = v128.splat<T>(load<f32>(entry) as T);
    const b = v128.splat<T>(load<f32>(entry, 4) as T);
    put(out, addDifference<T>(re(out), a, cos, b, sin), addBoth<T>(im(out), a, sin, b, cos));
  }
}

function drawLineOfSight(state: usize): void {
  drawPhases(state, (blocks / blocksPerAp) * users, phases);
  for (let m: usize = 0; m < blocks; m++) {
    for (let k: usize = 0, phase = phaseOf(m, 0); k < users; k++, phase += COMPLEX)
      addDirect<f32>(m, k, re(phase), im(phase), estimateOf(k) + m * size * COMPLEX);
  }
}

export function drawEstimates(state: usize): void {
  const n = size;
  const blockBytes = n * COMPLEX;
  const stride = estimateStride;
  const firstSource = sources;
  const lastSource = sources + 4 * users;
  let shape = shapes;
  for (let m: usize = 0; m < blocks; m++) {
    const own = normals + m * sourceCount * blockBytes;
    drawNormals(state, sourceCount * n, own);
    let out = estimates + m * blockBytes;
    for (let at = firstSource; at < lastSource; at += 4, shape += 8 * n * n, out += stride) {
      const z = own + load<usize>(at) * blockBytes;
      if (n == 1) multiplyOne(shape, z, out);
      else if (n == 4) multiplyFour(shape, z, out);
      else multiply(shape, n, z, out);
    }
  }
  if (blocksPerAp) drawLineOfSight(state);
}

/** A block of an estimate in double precision. `out` has room for two blocks. */
export function wideEstimate(block: usize, user: usize, half: usize, out: usize): void {
  const own = normals + (block * sourceCount + sourceOf(user)) * size * COMPLEX + 8 * half;
  const wide = out + size * COMPLEX;
  for (let at: usize = 0; at < size * COMPLEX; at += COMPLEX)
    put(wide + at, widen(own + at), widen(own + at + VECTOR));
  multiplyWide(shapes + (block * users + user) * 8 * size * size, size, wide, out);
  if (!blocksPerAp) return;
  const phase = phaseOf(block, user) + 8 * half;
  addDirect<f64>(block, user, widen(phase), widen(phase + VECTOR), out);
}

export function addTo(sum: usize, value: v128): void {
  v128.store(sum, f32x4.add(v128.load(sum), value));
}

export function addOwnGain(gain: v128, shortfall: v128, record: usize): void {
  addTo(record, gain);
  addTo(record + VECTOR, f32x4.mul(gain, gain));
  addTo(record + 2 * VECTOR, shortfall);
  addTo(record + 3 * VECTOR, f32x4.mul(shortfall, shortfall));
}
