/**
 * A downlink at the level of symbols, with correlated antennas and MMSE beams. It knows no formula
 * of the model: a channel's covariance is that of simulated rays, the estimator and its error are
 * fitted to simulated pilots, and a beam is solved over the antennas. Gains are over the noise.
 */
import { seededRandom } from './basics.js';

/** Complex numbers, as pairs of real and imaginary parts. A matrix is a list of its rows. */
type Vector = number[];
type Matrix = Vector[];

interface Link {
  readonly apPositions: number[][];
  readonly userPositions: number[][];
  /** A row for each AP, as are `serves` and `linkPowersW`. */
  readonly gains: number[][];
  readonly serves: boolean[][];
  readonly linkPowersW: number[][];
  readonly pilots: number[];
  readonly antennas: number;
  readonly angularSpreadDeg: number;
  readonly pilotSymbols: number;
  readonly userPowerW: number;
  /** Otherwise a user's APs form its beam together, and it is scaled as a whole. */
  readonly isLocal: boolean;
  readonly draws: number;
}

const RAYS = 40_000;
const SYMBOLS_PER_DRAW = 6;

const upTo = (length: number): number[] => Array.from({ length }, (_, i) => i);
const zeros = (length: number): Vector => new Array<number>(2 * length).fill(0);
const zeroMatrix = (size: number): Matrix => upTo(size).map(() => zeros(size));
const power = (x: Vector): number => x.reduce((sum, part) => sum + part * part, 0);

/** to += (re + j·im)·x, or the same with the conjugate of x. */
function addMultiple(to: Vector, re: number, im: number, x: Vector, sign = 1): void {
  for (let i = 0; i < x.length; i += 2) {
    to[i] += re * x[i] - im * sign * x[i + 1];
    to[i + 1] += re * sign * x[i + 1] + im * x[i];
  }
}

function addOuter(to: Matrix, weight: number, x: Vector, y: Vector): void {
  to.forEach((row, a) => addMultiple(row, weight * x[2 * a], weight * x[2 * a + 1], y, -1));
}

/** Σ x·y, or the same with the conjugate of x. */
function product(x: Vector, y: Vector, sign = 1): Vector {
  const sum = [0, 0];
  for (let i = 0; i < x.length; i += 2) {
    sum[0] += x[i] * y[i] - sign * x[i + 1] * y[i + 1];
    sum[1] += x[i] * y[i + 1] + sign * x[i + 1] * y[i];
  }
  return sum;
}

function times(matrix: Matrix, x: Vector): Vector {
  const result: Vector = [];
  for (const row of matrix) result.push(...product(row, x));
  return result;
}

/** By Gauss-Jordan elimination, of a positive definite matrix. */
function solve(matrix: Matrix, right: Vector): Vector {
  const rows = matrix.map((row, a) => row.concat(right[2 * a], right[2 * a + 1]));
  rows.forEach((own, a) => {
    for (const row of rows) {
      if (row !== own)
        addMultiple(row, -row[2 * a] / own[2 * a], -row[2 * a + 1] / own[2 * a], own);
    }
  });
  const [result, last] = [[] as Vector, right.length];
  rows.forEach((row, a) => result.push(row[last] / row[2 * a], row[last + 1] / row[2 * a]));
  return result;
}

/** Vectors whose outer products add up to the matrix, which is used up. */
function split(matrix: Matrix): Vector[] {
  return matrix.map((row, a) => {
    const part = row.map((value, i) => (i % 2 ? -value : value) / Math.sqrt(row[2 * a]));
    addOuter(matrix, -1, part, part);
    return part;
  });
}

export function simulateCorrelatedLink(link: Link): { sinrs: number[]; linkPowersW: number[][] } {
  const { antennas, pilotSymbols, userPowerW, serves, draws } = link;
  const [aps, users] = [upTo(link.gains.length), upTo(link.pilots.length)];
  const eachLink = <Value>(make: (m: number, k: number) => Value): Value[][] =>
    aps.map((m) => users.map((k) => make(m, k)));
  const random = seededRandom(1);
  const normals = (length: number): Vector => {
    const result: Vector = [];
    while (result.length < 2 * length) {
      const [u, v] = [2 * random() - 1, 2 * random() - 1];
      const square = u * u + v * v;
      const scale = Math.sqrt(-Math.log(square) / square);
      if (square < 1) result.push(u * scale, v * scale);
    }
    return result;
  };

  const modes = eachLink((m, k) => {
    const [x, y] = [0, 1].map((axis) => link.userPositions[k][axis] - link.apPositions[m][axis]);
    const [covariance, steering] = [zeroMatrix(antennas), zeros(antennas)];
    const deviation = (Math.SQRT2 * Math.PI * link.angularSpreadDeg) / 180;
    for (let ray = 0; ray < RAYS; ray++) {
      const [around, up] = normals(1);
      const sideways = Math.sin(Math.atan2(y, x) + deviation * around);
      const step =
        -Math.PI * sideways * Math.cos(Math.atan2(10, Math.hypot(x, y)) + deviation * up);
      for (let n = 0; n < antennas; n++)
        [steering[2 * n], steering[2 * n + 1]] = [Math.cos(n * step), Math.sin(n * step)];
      addOuter(covariance, link.gains[m][k] / RAYS, steering, steering);
    }
    return split(covariance);
  });

  /** Draws the channels. All users send a row of the DFT matrix, and each AP correlates with each. */
  const sound = (): { channels: Vector[][]; heard: Vector[][] } => {
    const channels = eachLink((m, k) => {
      const [channel, fading] = [zeros(antennas), normals(antennas)];
      modes[m][k].forEach((mode, i) =>
        addMultiple(channel, fading[2 * i], fading[2 * i + 1], mode),
      );
      return channel;
    });
    const heard = eachLink(() => zeros(antennas));
    for (let t = 0; t < pilotSymbols; t++) {
      const turns = link.pilots.map((pilot) => (2 * Math.PI * pilot * t) / pilotSymbols);
      const [cos, sin, amplitude] = [
        turns.map(Math.cos),
        turns.map(Math.sin),
        Math.sqrt(userPowerW),
      ];
      for (const m of aps) {
        const received = normals(antennas);
        for (const k of users)
          addMultiple(received, amplitude * cos[k], amplitude * sin[k], channels[m][k]);
        for (const k of users) addMultiple(heard[m][k], cos[k], -sin[k], received);
      }
    }
    return { channels, heard };
  };

  // Least squares of the channel on what is heard, and then the covariance of what that leaves.
  const [cross, energy, errors] = [0, 1, 2].map(() => eachLink(() => zeroMatrix(antennas)));
  for (let draw = 0; draw < draws; draw++) {
    const { channels, heard } = sound();
    eachLink((m, k) => {
      addOuter(cross[m][k], 1 / draws, channels[m][k], heard[m][k]);
      addOuter(energy[m][k], 1 / draws, heard[m][k], heard[m][k]);
      addOuter(errors[m][k], 1 / draws, channels[m][k], channels[m][k]);
    });
  }
  const conjugate = (x: Vector): Vector => x.map((part, i) => (i % 2 ? -part : part));
  const estimators = eachLink((m, k) => {
    const rows = cross[m][k].map((row) => conjugate(solve(energy[m][k], conjugate(row))));
    for (const mode of split(energy[m][k]))
      addOuter(errors[m][k], -1, times(rows, mode), times(rows, mode));
    return rows;
  });

  // Each beam has its APs, the users that those serve, and the part of its matrix that is fixed.
  const beams = users.flatMap((k) => {
    const cluster = aps.filter((m) => serves[m][k]);
    return (link.isLocal ? cluster.map((m) => [m]) : [cluster]).map((own) => {
      const suppressed = users.filter((i) => own.some((m) => serves[m][i]));
      const fixed = zeroMatrix(own.length * antennas);
      fixed.forEach((row, a) => {
        const [block, error] = [Math.floor(a / antennas), zeros(antennas)];
        for (const i of suppressed)
          addMultiple(error, userPowerW, 0, errors[own[block]][i][a % antennas]);
        row.splice(2 * block * antennas, 2 * antennas, ...error);
        row[2 * a] += 1;
      });
      return {
        k,
        own,
        suppressed,
        fixed,
        watts: own.reduce((sum, m) => sum + link.linkPowersW[m][k], 0),
      };
    });
  });

  // What each beam does at each user is kept, until its mean power is known.
  const beamPowers = eachLink(() => 0);
  const responses = upTo(draws).map(() => {
    const { channels, heard } = sound();
    const estimates = eachLink((m, k) => times(estimators[m][k], heard[m][k]));
    return beams.map(({ k, own, suppressed, fixed }) => {
      const stacked = (i: number): Vector =>
        ([] as Vector).concat(...own.map((m) => estimates[m][i]));
      const matrix = fixed.map((row) => row.slice());
      for (const estimate of suppressed.map(stacked))
        addOuter(matrix, userPowerW, estimate, estimate);
      const [beam, response] = [solve(matrix, stacked(k)), zeros(users.length)];
      own.forEach((m, block) => {
        const part = beam.slice(2 * antennas * block, 2 * antennas * (block + 1));
        beamPowers[m][k] += power(part) / draws;
        for (const i of users) {
          const [re, im] = product(channels[m][i], part, -1);
          response[2 * i] += re;
          response[2 * i + 1] += im;
        }
      });
      return response;
    });
  });
  const linkPowersW = eachLink(() => 0);
  const amplitudes = beams.map(({ k, own, watts }) => {
    const scale = watts / own.reduce((sum, m) => sum + beamPowers[m][k], 0);
    for (const m of own) linkPowersW[m][k] = scale * beamPowers[m][k];
    return Math.sqrt(scale);
  });

  const [wanted, total] = [users.map(() => 0), users.map(() => 0)];
  const sent = draws * SYMBOLS_PER_DRAW;
  for (let i = 0; i < sent; i++) {
    const symbols = zeros(users.length).map(() => (random() < 0.5 ? 1 : -1) * Math.SQRT1_2);
    const output = normals(users.length);
    beams.forEach(({ k }, b) => {
      const [re, im] = [amplitudes[b] * symbols[2 * k], amplitudes[b] * symbols[2 * k + 1]];
      addMultiple(output, re, im, responses[i % draws][b]);
    });
    for (const k of users) {
      wanted[k] += (output[2 * k] * symbols[2 * k] + output[2 * k + 1] * symbols[2 * k + 1]) / sent;
      total[k] += (output[2 * k] ** 2 + output[2 * k + 1] ** 2) / sent;
    }
  }
  return { sinrs: users.map((k) => wanted[k] ** 2 / (total[k] - wanted[k] ** 2)), linkPowersW };
}
