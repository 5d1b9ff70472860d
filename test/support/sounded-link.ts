/**
 * Channels, pilots and MMSE beams at the level of symbols, with correlated antennas. It knows no
 * formula of the model: a channel's covariance is that of simulated rays, the estimator and its error
 * are fitted to simulated pilots, and a beam is solved over the antennas. Gains are over the noise.
 */
import { seededRandom } from './basics.js';
import {
  addMultiple,
  addOuter,
  solve,
  split,
  times,
  upTo,
  type Vector,
  zeroMatrix,
  zeros,
} from './complex-link-algebra.js';

export interface SoundedLink {
  readonly apPositions: number[][];
  readonly userPositions: number[][];
  /** A row for each AP, as is `serves`. */
  readonly gains: number[][];
  readonly serves: boolean[][];
  readonly pilots: number[];
  readonly antennas: number;
  readonly angularSpreadDeg: number;
  readonly riceFactorDb?: number;
  readonly pilotSymbols: number;
  readonly userPowerW: number;
  /** Otherwise a user's APs form its beam together. */
  readonly isLocal: boolean;
  readonly draws: number;
}

export interface Sounding {
  readonly random: () => number;
  readonly normals: (length: number) => Vector;
  /** Each beam's user and APs. */
  readonly beams: readonly { readonly k: number; readonly own: number[] }[];
  /** New channels for each link, and the beams that the APs form from what they hear of them. */
  readonly draw: () => { channels: Vector[][]; vectors: Vector[] };
}

const RAYS = 40_000;

/** The beams are formed for users that send `beamPowerW`. */
export function soundLink(link: SoundedLink, beamPowerW = link.userPowerW): Sounding {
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

  // The line of sight is the one ray that no scatterer has turned.
  const factor = 10 ** ((link.riceFactorDb ?? -Infinity) / 10);
  const straightRays = eachLink((m, k) => {
    const [x, y] = [0, 1].map((axis) => link.userPositions[k][axis] - link.apPositions[m][axis]);
    const step = (-Math.PI * y) / Math.hypot(x, y, 10);
    const amplitude = Math.sqrt((link.gains[m][k] * factor) / (factor + 1));
    return upTo(antennas).flatMap((n) => [
      amplitude * Math.cos(n * step),
      amplitude * Math.sin(n * step),
    ]);
  });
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
      addOuter(covariance, link.gains[m][k] / (factor + 1) / RAYS, steering, steering);
    }
    return split(covariance);
  });

  /**
   * Draws the channels' two parts. All users send a row of the DFT matrix, and each AP correlates
   * with each. It knows the line of sight, and so can take that out of what it hears.
   */
  const sound = (): Record<'channels' | 'direct' | 'heard', Vector[][]> => {
    const direct = eachLink((m, k) => {
      const [turned, phase] = [zeros(antennas), factor && 2 * Math.PI * random()];
      addMultiple(turned, Math.cos(phase), Math.sin(phase), straightRays[m][k]);
      return turned;
    });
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
    return { channels, direct, heard };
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
          addMultiple(error, beamPowerW, 0, errors[own[block]][i][a % antennas]);
        row.splice(2 * block * antennas, 2 * antennas, ...error);
        row[2 * a] += 1;
      });
      return {
        k,
        own,
        suppressed,
        fixed,
      };
    });
  });

  const draw: Sounding['draw'] = () => {
    const { channels, direct, heard } = sound();
    const estimates = eachLink((m, k) => times(estimators[m][k], heard[m][k]));
    eachLink((m, k) => {
      addMultiple(channels[m][k], 1, 0, direct[m][k]);
      addMultiple(estimates[m][k], 1, 0, direct[m][k]);
    });
    const vectors = beams.map(({ k, own, suppressed, fixed }) => {
      const stacked = (i: number): Vector =>
        ([] as Vector).concat(...own.map((m) => estimates[m][i]));
      const matrix = fixed.map((row) => row.slice());
      for (const estimate of suppressed.map(stacked))
        addOuter(matrix, beamPowerW, estimate, estimate);
      return solve(matrix, stacked(k));
    });
    return { channels, vectors };
  };
  return { random, normals, beams, draw };
}
