import { log } from '../../elementary.js';
import { mapped, zeros } from '../../linear-algebra.js';
import { eeMbitPerJ } from '../solution.js';
import { PricedBeams, type Prices, respond, type Response } from './dual.js';
import { HIGHEST_LEVEL } from './interior/aim.js';
import { InteriorPoint } from './interior/interior-point.js';
import type { Amplitudes } from './links.js';
import type { LinkProblem } from './problem.js';

/** Steps on the prices alone are cheap, and gain much at first and little later. */
const PRICE_STEPS = 8;
/** How closely the users are balanced in those steps, and for a proof. */
const ROUGH_BALANCE = 1e-3;
const EXACT_BALANCE = 1e-10;
const MOST_NEWTON_STEPS = 400;
const SMALLEST_GAP = 1e-11;
/** Of two allocations within this share of each other, the one with less power is better. */
const TIE = 1e-12;
/** Rounds of a proof go on while each takes this share off the gap. */
const PROOF_PROGRESS = 0.1;
const MOST_PROOF_ROUNDS = 50;

/**
 * The highest multiple of their SINR targets that all users can get at once. It is held between an
 * allocation that reaches `low`, and a proof from the dual that none passes `high`.
 */
export class Margin {
  amplitudes: Amplitudes;
  low = 0;
  high = Infinity;
  /** EE in Mbit/J of each allocation that raised `low`. */
  readonly history: number[] = [];

  /** The proof leaves out a user who needs less than its target. */
  constructor(
    private readonly problem: LinkProblem,
    private readonly targets: Float64Array,
    private readonly needed = targets,
  ) {
    this.amplitudes = problem.equalPowers;
    this.offer(problem.equalPowers);
  }

  /** Until it is enough, or rounding ends it. Newton's steps seek no proof at a gap above `provenGap`. */
  narrow(isEnough: () => boolean, provenGap = Infinity): void {
    const { aps } = this.problem.links;
    let prices: Prices = { user: this.targets, ap: zeros(aps).fill(1) };
    for (let steps = 0; steps < PRICE_STEPS && !isEnough(); steps++) prices = this.reprice(prices);
    if (isEnough()) return;

    const path = this.startPath();
    for (let steps = 0; steps < MOST_NEWTON_STEPS && path.barrier.gap > SMALLEST_GAP; steps++) {
      const progress = path.step();
      this.offer(path.current.amplitudes, path.current.sinrs);
      if (progress === 'stuck' || (progress === 'centred' && path.barrier.gap <= provenGap)) {
        this.prove(path, isEnough);
      }
      if (progress === 'stuck' || isEnough()) return;
      if (progress === 'centred') path.shrinkGap();
    }
  }

  /** Keeps amplitudes within the APs' limits, if they are the best so far. */
  offer(amplitudes: Amplitudes, sinrs = this.problem.sinrs(amplitudes)): void {
    const low = this.leastMultiple(sinrs);
    const { problem } = this;
    const isThriftier = (): boolean =>
      problem.radiatedW(amplitudes) < problem.radiatedW(this.amplitudes);
    if (!(low > this.low * (1 + TIE) || (low > this.low * (1 - TIE) && isThriftier()))) return;
    [this.amplitudes, this.low] = [amplitudes, low];
    this.history.push(eeMbitPerJ(problem, amplitudes, sinrs));
  }

  private leastMultiple(sinrs: Float64Array): number {
    return Math.min(...mapped(sinrs, (sinr, k) => sinr / this.targets[k]));
  }

  /** Tries the beams that are best at these prices, and makes dearer the APs that they overload. */
  private reprice(prices: Prices): Prices {
    const { problem, targets } = this;
    const beams = new PricedBeams(problem, this.respondTo(prices).beams, prices.ap, ROUGH_BALANCE);
    const amplitudes = beams.amplitudes(targets);
    const factors = mapped(problem.loads(amplitudes), Math.sqrt);
    const { ap } = problem.links;
    for (let l = 0; l < ap.length; l++) if (factors[ap[l]] > 1) amplitudes[l] /= factors[ap[l]];
    this.offer(amplitudes);
    return {
      user: beams.userPrices(targets, prices.user),
      ap: mapped(prices.ap, (price, m) => price * Math.max(0.5, Math.min(2, factors[m]))),
    };
  }

  /** From the best allocation, drawn back from every boundary by about the gap that is left. */
  private startPath(): InteriorPoint {
    const { problem, targets } = this;
    const gap = Math.min(1, log(this.high / this.low));
    const room = Math.min(0.2, gap / 2);
    const amplitudes = problem.inside(this.amplitudes, 1 - room, room / 100);
    const level = log(this.leastMultiple(problem.sinrs(amplitudes))) - 2 * room;
    return new InteriorPoint({ problem, aim: HIGHEST_LEVEL, targets }, { amplitudes, level }, gap);
  }

  /** Takes the APs' prices from the path. Its users' prices prove little until they are balanced. */
  private prove({ current, barrier }: InteriorPoint, isEnough: () => boolean): void {
    const { problem, targets } = this;
    const ap = barrier.multipliers.subarray(targets.length);
    let user = mapped(current.reception.disturbance, (total, k) => barrier.multipliers[k] / total);
    let beams = current.amplitudes;
    let before = Infinity;
    for (let rounds = 0; rounds < MOST_PROOF_ROUNDS && !isEnough(); rounds++) {
      user = new PricedBeams(problem, beams, ap, EXACT_BALANCE).userPrices(targets, user);
      const response = this.respondTo({ user, ap });
      const gap = response.bound - this.low;
      if (!(gap < (1 - PROOF_PROGRESS) * before)) return;
      [beams, before] = [response.beams, gap];
    }
  }

  private respondTo({ user, ap }: Prices): Response {
    const { needed, targets } = this;
    const prices = { ap, user: mapped(user, (price, k) => (needed[k] < targets[k] ? 0 : price)) };
    const response = respond(this.problem, targets, prices);
    this.high = Math.min(this.high, response.bound);
    return response;
  }
}
