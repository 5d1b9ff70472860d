import {
  dependsOnCombinerPowers,
  findPrecoder,
  hasDownlinkStatistics,
  hasLocalCombiners,
  hasUserCode,
  isFileName,
  isPerLink,
  isReplaced,
  isUplink,
  pilotRuleOf,
  pilotsMatter,
  type Point,
  propagationDefaults,
  PROPAGATIONS,
  type Scope,
  SHADOWINGS,
  type Site,
  SOLVERS,
  STAGE_NAMES,
  type StageName,
  STAGES,
} from '@libs/cellfree';
import { LIMITS } from '@libs/common';
import {
  type Declaration,
  type NumberRange,
  rulesOf,
  type Value,
  whole,
  YES_OR_NO,
} from './declaration.js';

interface Parameter extends Declaration {
  /** Points that differ only in later scopes share the stages that read this one. By default, `network`. */
  readonly scope?: Scope | ((point: Point) => Scope);
  /** It has no effect where a user's whole model takes the place of this stage. */
  readonly partOf?: StageName;
  /**
   * Whether it has an effect on this point; by default, always. Where it has none, it is no part of
   * the point's key, and its values give one row, in which it is empty. Stored work is found by its
   * key, so for a point that a release could run, the answer must never change.
   */
  readonly matters?: (point: Point, site: Site) => boolean;
  /** Its values give a row each even where they have no effect, as in the first release. */
  readonly keepsRows?: boolean;
  /** The default, from the point's other parameters. It may use those declared before it. */
  readonly derive?: (point: Point) => Value | null;
}

const watts = (usual: number): NumberRange => ({ min: 0, max: 1e6, unit: 'W', usual: [0, usual] });

function ofPropagation(
  name: keyof (typeof PROPAGATIONS)['umi']['defaults'],
): Pick<Parameter, 'derive' | 'otherwise'> {
  const each = Object.entries(PROPAGATIONS).map(
    ([model, { defaults }]) => `${defaults[name]} for ${model}`,
  );
  return {
    derive: (point) => propagationDefaults(point.propagation)[name],
    otherwise: each.join(', '),
  };
}

const hasGreedyPilots = (point: Point): boolean => pilotRuleOf(point) === 'greedy';

/** The uplink shares the statistics of the downlink wherever they are the same. */
const scopeOfLink = (point: Point): Scope => (hasDownlinkStatistics(point) ? 'limits' : 'network');

/** On the uplink it is in no beam's formula, but a key leaves out an `uplinkPowerW` that equals it. */
function usesPilotPower(point: Point): boolean {
  if (point.csi === 'imperfect' || hasGreedyPilots(point)) return true;
  return isUplink(point)
    ? point.uplinkPowerW === point.userPowerW
    : findPrecoder(point).isRegularised;
}

/** Equal power is full power. But a user's function may try another scheme with `evaluate`. */
function mayLowerPowers(point: Point): boolean {
  return point.scheme !== 'equal-power' || hasUserCode(point);
}

/** Points are ordered by these, the first changing slowest. New ones go last, to keep that order. */
const first = {
  aps: {
    label: 'Access points',
    description: 'Number of access points (APs), M.',
    aliases: ['M'],
    number: whole(1, LIMITS.antennas),
    default: [100],
    scope: 'placement',
  },
  users: {
    label: 'Users',
    description: 'Number of users, K.',
    aliases: ['K'],
    number: whole(1, LIMITS.users),
    default: [16],
    scope: 'placement',
  },
  apPowerW: {
    label: 'AP power limit',
    description: 'Most that each AP may radiate, ρf.',
    aliases: ['rhoF'],
    number: { ...watts(10), above: true },
    default: [0.2],
    scope: (point) => (hasGreedyPilots(point) ? 'network' : 'limits'),
    matters: (point) => !isUplink(point) || hasGreedyPilots(point),
  },
  qos: {
    label: 'QoS',
    description:
      'Least rate of each user; or its own rate under equal power; or the lowest of those.',
    number: { min: 0, max: 1000, unit: 'bit/s/Hz' },
    choices: ['equal-power', 'equal-power-min'],
    default: [1],
    scope: 'cost',
  },
  csi: {
    label: 'CSI',
    description: 'Whether APs know the channels or estimate them from pilots.',
    choices: ['perfect', 'imperfect'],
    synonyms: { PCE: 'perfect', IPCE: 'imperfect' },
    default: ['perfect', 'imperfect'],
  },
  scheme: {
    label: 'Scheme',
    description: 'Power control.',
    ...rulesOf('allocate'),
    default: ['equal-power', 'max-ee'],
    scope: 'scheme',
    partOf: 'allocate',
  },
  precoder: {
    label: 'Precoder',
    description: 'Precoder of the downlink, or combiner of the uplink.',
    aliases: ['combiner'],
    ...rulesOf('beams'),
    synonyms: { ZF: 'zero-forcing', CB: 'conjugate', MR: 'conjugate' },
    default: ['zero-forcing'],
    partOf: 'beams',
  },
  antennas: {
    label: 'Antennas per AP',
    description: 'Antennas at each AP, N.',
    number: whole(1, LIMITS.antennas),
    default: [1],
  },
  userPowerW: {
    label: 'Pilot power',
    description: 'Pilot power of each user, ρr.',
    number: { ...watts(10), above: true },
    default: [0.1],
    matters: usesPilotPower,
    keepsRows: true,
  },
  pilotSymbols: {
    label: 'Pilot symbols',
    description: 'Length of the pilots, τu. With fewer than users, pilots are shared.',
    number: whole(1, 1e9),
    derive: (point) => point.users,
    otherwise: 'users',
  },
  coherenceSymbols: {
    label: 'Coherence symbols',
    description: 'Length of the coherence interval, τ.',
    number: whole(1, 1e9),
    default: [200],
    scope: 'limits',
  },
  areaKm: {
    label: 'Side of the area',
    description: 'Side of the square in which APs and users lie.',
    number: { min: 0, above: true, max: 1e4, unit: 'km', usual: [0, 50] },
    default: [1],
    matters: (point, site) => point.wrapAround || !site.apPositions || !site.userPositions,
    keepsRows: true,
    scope: 'placement',
  },
  wrapAround: {
    label: 'Wrap-around',
    description: 'Measure distances on a torus, so that the area has no edge.',
    ...YES_OR_NO,
    default: [true],
    scope: 'placement',
  },
  propagation: {
    label: 'Propagation',
    description: 'Path loss model.',
    ...rulesOf('gains'),
    default: ['cost-hata'],
    scope: 'gains',
  },
  pathLossDbAt1Km: {
    label: 'Path loss at 1 km',
    description: 'Loss at a distance of 1 km, L.',
    number: { min: 0, max: 300, unit: 'dB' },
    ...ofPropagation('pathLossDbAt1Km'),
    scope: 'gains',
  },
  pathLossExponent: {
    label: 'Path loss exponent',
    description: 'Exponent of the distance, n.',
    number: { min: 0, max: 10 },
    ...ofPropagation('pathLossExponent'),
    scope: 'gains',
  },
  shadowing: {
    label: 'Shadowing model',
    description: 'How the shadowing of links is correlated.',
    choices: Object.keys(SHADOWINGS),
    ...ofPropagation('shadowing'),
    scope: 'gains',
  },
  shadowingDb: {
    label: 'Shadowing',
    description: 'Standard deviation of the shadowing.',
    number: { min: 0, max: 40, unit: 'dB' },
    ...ofPropagation('shadowingDb'),
    scope: 'gains',
  },
  decorrelationM: {
    label: 'Decorrelation distance',
    description: 'Distance at which the correlation of the shadowing is one half.',
    number: { min: 0, above: true, max: 1e7, unit: 'm' },
    derive: (point) => SHADOWINGS[point.shadowing].defaultDecorrelationM,
    otherwise: Object.entries(SHADOWINGS)
      .flatMap(([model, { defaultDecorrelationM: metres }]) =>
        metres ? [`${metres} for ${model}`] : [],
      )
      .join(', '),
    matters: (point) => SHADOWINGS[point.shadowing].defaultDecorrelationM !== null,
    keepsRows: true,
    scope: 'gains',
  },
  bandwidthHz: {
    label: 'Bandwidth',
    description: 'Bandwidth, B.',
    number: { min: 1, max: 1e12, unit: 'Hz', usual: [1e4, 1e12] },
    default: [20e6],
  },
  noiseFigureDb: {
    label: 'Noise figure',
    description: 'Noise figure of the receivers.',
    number: { min: 0, max: 100, unit: 'dB' },
    default: [9],
  },
  amplifierEfficiency: {
    label: 'Amplifier efficiency',
    description: 'Share of its power that an amplifier radiates.',
    number: { min: 0, above: true, max: 1, unit: 'share' },
    default: [0.388],
    scope: 'cost',
  },
  apCircuitW: {
    label: 'Circuit power',
    description: 'Circuit power of each AP antenna.',
    number: watts(50),
    default: [0.2],
    scope: 'cost',
  },
  staticW: {
    label: 'Static power',
    description: 'Power that the network draws whatever its size.',
    number: watts(1e6),
    default: [9],
    scope: 'cost',
  },
  backhaulFixedW: {
    label: 'Fixed backhaul power',
    description: 'Fixed power of the backhaul of each AP.',
    number: watts(100),
    default: [0.2],
    scope: 'cost',
  },
  backhaulWPerGbps: {
    label: 'Backhaul traffic power',
    description: 'Power of the backhaul of each AP for the sum throughput.',
    number: { min: 0, max: 1e6, unit: 'W/Gbps' },
    default: [0.25],
    scope: 'cost',
  },
  realizations: {
    label: 'Realizations',
    description: 'Fading draws behind the statistics of each drop. Conjugate needs none.',
    number: whole(1, LIMITS.realizations),
    default: [1000],
    matters: (point) => findPrecoder(point).isSampled,
    keepsRows: true,
  },
  solver: {
    label: 'Solver',
    description:
      "Newton's method, the paper's Dinkelbach and path-following, or a search for the global optimum.",
    choices: Object.keys(SOLVERS),
    default: ['newton'],
    matters: (point) =>
      !isPerLink(point) && (point.scheme === 'max-ee' || point.scheme === 'max-sum-rate'),
    keepsRows: true,
    scope: 'scheme',
    partOf: 'allocate',
  },
  pilotAssignment: {
    label: 'Pilot assignment',
    description: 'Which users share a pilot, where there are fewer pilots than users.',
    ...rulesOf('pilots'),
    default: ['index'],
    matters: pilotsMatter,
  },
  clusters: {
    label: 'Clusters',
    description: 'Which APs serve each user.',
    ...rulesOf('clusters'),
    synonyms: { DCC: 'strongest-per-pilot' },
    default: ['all'],
  },
  clusterShare: {
    label: 'Cluster share',
    description: "Share of a user's total gain that its APs hold under gain-share.",
    number: { min: 0, above: true, max: 1, unit: 'share' },
    default: [0.95],
    matters: (point) => point.clusters === 'gain-share',
  },
  angularSpreadDeg: {
    label: 'Angular spread',
    description: "Deviation of the scatterers' angles, which correlates the antennas of an AP.",
    number: { min: 0, max: 90, unit: 'deg' },
    choices: ['none'],
    default: ['none'],
    matters: (point) => point.antennas > 1,
  },
  coefficients: {
    label: 'Power coefficients',
    description: 'One power coefficient for each user, or one for each link of a local precoder.',
    choices: ['per-user', 'per-link'],
    derive: (point) => findPrecoder(point).defaultCoefficients,
    otherwise: 'per-link for l-mmse, lp-mmse and a local file, else per-user',
    matters: (point) => !isUplink(point),
    partOf: 'beams',
  },
  fractionalExponent: {
    label: 'Fractional exponent',
    description: 'Exponent of the gains in the scheme fractional, υ.',
    number: { min: -4, max: 4 },
    derive: (point) => (isPerLink(point) ? 0.5 : -0.5),
    otherwise: '-0.5 per user, 0.5 per link',
    matters: (point) => point.scheme === 'fractional',
    scope: 'scheme',
    partOf: 'allocate',
  },
  fractionalKappa: {
    label: 'Fractional kappa',
    description:
      "Exponent of a user's largest share of power at one AP in the scheme fractional, κ.",
    number: { min: 0, max: 4 },
    default: [0.5],
    matters: (point) =>
      point.scheme === 'fractional' && point.coefficients === 'per-user' && !isUplink(point),
    scope: 'scheme',
    partOf: 'allocate',
  },
} satisfies Partial<Record<keyof Point, Parameter>>;

/** The key of a stage needs no entry of its own. */
const stageKeys = STAGE_NAMES.flatMap((stage): [string, Parameter][] => {
  const { parameter, purpose: description, rules, reads: scope } = STAGES[stage];
  if (parameter in first || rules.length === 0) return [];
  const label = parameter[0].toUpperCase() + parameter.slice(1);
  return [[parameter, { label, description, ...rulesOf(stage), default: [rules[0]], scope }]];
});

const parameters = {
  ...first,
  ...(Object.fromEntries(stageKeys) as Record<'placement' | 'sleep' | 'model', Parameter>),
  awakeAps: {
    label: 'Awake APs',
    description: 'Number of APs that stay awake under weakest.',
    number: whole(1, LIMITS.antennas),
    derive: (point) => (point.sleep === 'weakest' ? Math.ceil(point.aps / 2) : null),
    otherwise: 'half of aps, rounded up',
    matters: (point) => point.sleep === 'weakest',
  },
  apSleepW: {
    label: 'Sleep power',
    description: 'Power of a sleeping AP, in place of its circuit and backhaul power.',
    number: watts(50),
    default: [0],
    scope: 'cost',
    matters: (point) => point.sleep !== 'none',
  },
  clusterSize: {
    label: 'Cluster size',
    description: 'Number of APs that serve each user under strongest.',
    number: whole(1, LIMITS.antennas),
    default: [1],
    matters: (point) => point.clusters === 'strongest',
  },
  processing: {
    label: 'Processing',
    description:
      'Whether a precoder from a file sees the estimates of all APs at once, or of each AP alone.',
    choices: ['centralised', 'local'],
    synonyms: { centralized: 'centralised', distributed: 'local' },
    otherwise: 'must be given for a file',
    partOf: 'beams',
    matters: (point) => isFileName(point.precoder),
  },
  output: {
    label: 'Output',
    description: 'Names of the results, where a model from a file returns several.',
    choices: ['none'],
    pattern: /^\w[\w +-]{0,54}$/,
    default: ['none'],
    scope: 'scheme',
    matters: (point) => isReplaced(point, 'beams'),
  },
  link: {
    label: 'Link',
    description: 'Whether the APs send to the users, or the users to the APs.',
    choices: ['downlink', 'uplink'],
    synonyms: { DL: 'downlink', UL: 'uplink' },
    default: ['downlink'],
    scope: scopeOfLink,
  },
  uplinkPowerW: {
    label: 'User power limit',
    description: 'Most that each user may send on the uplink.',
    number: { ...watts(10), above: true },
    derive: (point) => point.userPowerW,
    otherwise: 'userPowerW',
    scope: scopeOfLink,
    matters: isUplink,
  },
  userCircuitW: {
    label: 'User circuit power',
    description: 'Circuit power of each user. It counts on the uplink only.',
    number: watts(50),
    default: [0.1],
    scope: 'cost',
    matters: isUplink,
  },
  lsfd: {
    label: 'LSFD',
    description: 'Weights with which the centre adds the outputs of local combiners on the uplink.',
    choices: ['optimal', 'nearly-optimal', 'none'],
    default: ['optimal'],
    scope: 'cost',
    partOf: 'beams',
    matters: hasLocalCombiners,
  },
  rateBound: {
    label: 'Rate bound',
    description: "Whether the uplink's receiver knows only mean gains, or uses its estimates.",
    choices: ['hardening', 'ergodic'],
    synonyms: { UatF: 'hardening' },
    default: ['hardening'],
    scope: 'cost',
    partOf: 'beams',
    matters: isUplink,
  },
  combinerPowers: {
    label: 'Combiner powers',
    description:
      "Whether the uplink's combiners are formed for full power, or again for the chosen powers.",
    choices: ['full', 'allocated'],
    default: ['full'],
    scope: 'cost',
    partOf: 'beams',
    matters: (point) => dependsOnCombinerPowers(point) && mayLowerPowers(point),
  },
  riceFactorDb: {
    label: 'Rice factor',
    description: "Power of a link's line of sight over that of its scatterers, κ.",
    number: { min: -100, max: 60, unit: 'dB' },
    choices: ['none', 'by-distance'],
    default: ['none'],
  },
} satisfies Record<keyof Point, Parameter>;

export type ParameterName = keyof Point;
export const PARAMETERS: Readonly<Record<ParameterName, Parameter>> = parameters;
export const PARAMETER_NAMES = Object.keys(PARAMETERS) as ParameterName[];

export function isParameter(key: string): key is ParameterName {
  return Object.hasOwn(PARAMETERS, key);
}

export function scopeAt(point: Point, name: ParameterName): Scope {
  const { scope = 'network' } = PARAMETERS[name];
  return typeof scope === 'function' ? scope(point) : scope;
}
