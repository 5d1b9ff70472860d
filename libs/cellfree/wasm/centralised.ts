// AssemblyScript. Centralised beams, as in native/centralised.h.
import {
  addOuter,
  BLOCK,
  factorise,
  formGram,
  fourByOne,
  isTrusted,
  mask,
  putScaled,
  solve,
  square,
  weightedPower,
} from './algebra';
import {
  addOwnGain,
  addTo,
  beams,
  beamVectors,
  blockCount,
  blockList,
  diagonal,
  drawEstimates,
  energies,
  estimateOf,
  factor,
  groups,
  isErgodic,
  noiseFactors,
  sentBy,
  suppressed,
  listGroup,
  matrices,
  OWN_SUMS,
  size,
  solutions,
  stack,
  sums,
  targetOf,
  userAt,
  users,
  weightOf,
  wideColumns,
  wideEstimate,
  wideUpper,
} from './batch';
import { log1p } from './fading';
import {
  multiplyAdjoint,
  multiplyLower,
  multiplyLowerFour,
  multiplyLowerOne,
  multiplyWide,
} from './fixed-matrices';
import { halfOf, narrow, precode } from './guard';
import { COMPLEX, re, VECTOR } from './vector';

/** Of the current group: its antennas, the bytes of a row of the stack, and its fixed matrices. */
let rows: usize = 0;
let stride: usize = 0;
let fixed: usize = 0;

function beamOf(beam: usize): usize {
  return beamVectors + beam * ((rows + 4) | 1) * COMPLEX;
}

function solutionOf(beam: usize): usize {
  return solutions + beam * suppressed * COMPLEX;
}

function rootAt(index: usize): f32 {
  return sqrt(weightOf(userAt(index)));
}

function whiten(): void {
  const n = size,
    blockBytes = n * COMPLEX,
    first = blockList,
    last = first + 4 * blockCount;
  for (let i: usize = 0; i < users; i++) {
    const estimate = estimateOf(userAt(i));
    let out = stack + i * stride;
    for (
      let at = first, matrix = fixed;
      at < last;
      at += 4, matrix += 8 * n * n, out += blockBytes
    ) {
      const x = estimate + load<usize>(at) * blockBytes;
      if (n == 1) multiplyLowerOne(matrix, x, out);
      else if (n == 4) multiplyLowerFour(matrix, x, out);
      else multiplyLower(matrix, n, x, out);
    }
  }
}

function powerOf(from: usize, to: usize): v128 {
  let sum = f32x4.splat(0);
  for (let at = from; at < to; at += COMPLEX) sum = f32x4.add(sum, square(at));
  return sum;
}

function storeEnergy(beam: usize): v128 {
  const own = solutionOf(beam) + (suppressed - beams + beam) * COMPLEX;
  const tail = f32x4.add(
    powerOf(solutionOf(beam), own),
    powerOf(own + COMPLEX, solutionOf(beam + 1)),
  );
  const energy = f32x4.add(powerOf(beamOf(beam), beamOf(beam) + rows * COMPLEX), tail);
  v128.store(energies + beam * VECTOR, energy);
  return energy;
}

function formBeams(wanted: v128): v128 {
  const n = suppressed,
    factorStride = ((n + 1) | 1) * COMPLEX;
  formGram(stack, stride, n, rows, factor, factorStride);
  for (let i: usize = 0; i < n; i++) {
    const entry = factor + i * (factorStride + COMPLEX);
    v128.store(diagonal + i * VECTOR, re(entry));
    addTo(entry, f32x4.splat(weightOf(userAt(i))));
  }
  let trusted = factorise(factor, factorStride, n);
  memory.fill(solutions, 0, beams * n * COMPLEX);
  for (let beam: usize = 0, own = n - beams; beam < beams; beam++, own++) {
    v128.store(solutionOf(beam) + own * COMPLEX, f32x4.splat(targetOf(userAt(own))));
    solve(factor, factorStride, n, own, solutionOf(beam));
  }
  mask(solutions, solutionOf(beams), wanted);
  for (let at: usize = 0; at < rows * COMPLEX; at += 4 * COMPLEX) {
    for (let beam: usize = 0; beam < beams; beam++)
      fourByOne(stack + at, COMPLEX, stride, solutionOf(beam), n, beamOf(beam) + at);
  }
  for (let beam: usize = 0; beam < beams; beam++) {
    const x = solutionOf(beam);
    const terms = weightedPower(x, diagonal, n);
    for (let i: usize = 0; i < n; i++)
      putScaled(x + i * COMPLEX, x + i * COMPLEX, f32x4.splat(rootAt(i)));
    trusted = v128.and(trusted, isTrusted(terms, storeEnergy(beam)));
  }
  return trusted;
}

function formBeamsInDouble(lanes: v128): void {
  const n = suppressed,
    height = (rows + n) * COMPLEX,
    scratch = wideColumns + n * height;
  for (let half: usize = 0; half < 2; half++) {
    if (halfOf(lanes, half) == 0) continue;
    for (let i: usize = 0; i < n; i++) {
      const column = wideColumns + i * height;
      for (let m: usize = 0; m < blockCount; m++) {
        wideEstimate(load<usize>(blockList + 4 * m), userAt(i), half, scratch);
        multiplyWide(fixed + m * 8 * size * size, size, scratch, column + m * size * COMPLEX);
      }
      memory.fill(column + rows * COMPLEX, 0, n * COMPLEX);
      v128.store(column + (rows + i) * COMPLEX, f64x2.splat(rootAt(i)));
    }
    precode(wideColumns, wideUpper, rows + n, n);
    for (let beam: usize = 0, own = n - beams; beam < beams; beam++, own++) {
      const column = wideColumns + own * height,
        target = targetOf(userAt(own));
      for (let at: usize = 0; at < rows * COMPLEX; at += COMPLEX)
        narrow(column + at, target, lanes, half, beamOf(beam) + at);
      for (let at: usize = 0; at < n * COMPLEX; at += COMPLEX)
        narrow(column + rows * COMPLEX + at, target, lanes, half, solutionOf(beam) + at);
      storeEnergy(beam);
    }
  }
}

function ownGain(beam: usize): v128 {
  const index = suppressed - beams + beam;
  const own = re(solutionOf(beam) + index * COMPLEX),
    energy = v128.load(energies + beam * VECTOR);
  const target = f32x4.splat(targetOf(userAt(index)));
  const solution = f32x4.add(f32x4.mul(own, f32x4.div(own, target)), f32x4.div(energy, target));
  return f32x4.div(energy, solution);
}

/** Returns where the next record starts. */
function addRecord(beam: usize, wanted: v128, record: usize): usize {
  const u = beamOf(beam),
    tail = solutionOf(beam),
    index = suppressed - beams + beam;
  const shortfall = f32x4.mul(re(tail + index * COMPLEX), f32x4.splat(rootAt(index)));
  addOwnGain(v128.and(ownGain(beam), wanted), shortfall, record);

  const squares = record + OWN_SUMS * VECTOR;
  for (let i: usize = 0; i < suppressed; i++) {
    putScaled(BLOCK, tail + i * COMPLEX, f32x4.splat(rootAt(i)));
    addTo(squares + userAt(i) * VECTOR, square(BLOCK));
  }
  for (let i = suppressed; i < users; i += 4) {
    fourByOne(stack + i * stride, stride, COMPLEX, u, rows, BLOCK);
    for (let a: usize = 0; a < min<usize>(4, users - i); a++)
      addTo(squares + userAt(i + a) * VECTOR, square(BLOCK + a * COMPLEX));
  }
  const n = size,
    last = u + rows * COMPLEX;
  let outer = squares + users * VECTOR;
  for (let at = u; at < last; at += n * COMPLEX, outer += n * n * VECTOR) addOuter(at, n, outer);
  return outer;
}

/** ln(1 + SINR) of the ergodic bound. It uses up the beam. */
function ergodicNats(beam: usize): v128 {
  const u = beamOf(beam),
    index = suppressed - beams + beam;
  let rest = f32x4.splat(0);
  for (let i: usize = 0; i < suppressed; i++) {
    if (i == index) continue;
    putScaled(BLOCK, solutionOf(beam) + i * COMPLEX, f32x4.splat(rootAt(i)));
    rest = f32x4.add(rest, f32x4.mul(sentBy(userAt(i)), square(BLOCK)));
  }
  for (let i = suppressed; i < users; i += 4) {
    fourByOne(stack + i * stride, stride, COMPLEX, u, rows, BLOCK);
    for (let a: usize = 0; a < min<usize>(4, users - i); a++)
      rest = f32x4.add(rest, f32x4.mul(sentBy(userAt(i + a)), square(BLOCK + a * COMPLEX)));
  }
  for (let r: usize = 0; r < rows; r += size)
    multiplyAdjoint(noiseFactors + (fixed - matrices) + 8 * r * size, size, u + r * COMPLEX);
  rest = f32x4.add(rest, powerOf(u, u + rows * COMPLEX));
  const gain = ownGain(beam);
  return log1p(f32x4.div(f32x4.mul(f32x4.mul(sentBy(userAt(index)), gain), gain), rest));
}

export function addCentralised(state: usize, wanted: v128): void {
  drawEstimates(state);
  fixed = matrices;
  for (let group: usize = 0, record = sums; group < groups; group++) {
    listGroup(group);
    rows = blockCount * size;
    stride = (rows | 1) * COMPLEX;
    whiten();
    formBeamsInDouble(v128.andnot(wanted, formBeams(wanted)));
    for (let beam: usize = 0; beam < beams; beam++) {
      record = addRecord(beam, wanted, record);
      if (!isErgodic) continue;
      addTo(record, v128.and(ergodicNats(beam), wanted));
      record += VECTOR;
    }
    fixed += 8 * rows * size;
  }
}
