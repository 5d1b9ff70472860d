// Format 1 knows a point only by its position in a plan. These are the rules by which that release
// made its plans. They are frozen: nothing here may follow a later change of the product.
import type { Value } from '../keys/declaration.js';
import type { Spec } from '../spec/spec.js';

/** The first changes slowest. */
const NAMES = [
  ...['aps', 'users', 'apPowerW', 'qos', 'csi', 'scheme', 'precoder', 'antennas', 'userPowerW'],
  ...['pilotSymbols', 'coherenceSymbols', 'areaKm', 'wrapAround', 'propagation'],
  ...['pathLossDbAt1Km', 'pathLossExponent', 'shadowing', 'shadowingDb', 'decorrelationM'],
  ...['bandwidthHz', 'noiseFigureDb', 'amplifierEfficiency', 'apCircuitW', 'staticW'],
  ...['backhaulFixedW', 'backhaulWPerGbps', 'realizations', 'solver'],
];
const POWER_ONLY = [
  ...['apPowerW', 'qos', 'scheme', 'coherenceSymbols', 'amplifierEfficiency', 'apCircuitW'],
  ...['staticW', 'backhaulFixedW', 'backhaulWPerGbps', 'solver'],
];
const MOST_POINTS_PER_NETWORK = 256;

const SETTINGS = [
  ...['name', 'seed', 'drops', 'precision', 'qosPerUser', 'together', 'apPositions'],
  ...['userPositions', 'keepDrops', 'kernel', 'dropsPerJob'],
];
export const FORMAT_1_KEYS = [...NAMES, ...SETTINGS];

/** The choices of the parameters that have gained some since. */
const CHOICES = {
  scheme: ['equal-power', 'max-ee', 'max-min', 'max-sum-rate'],
  precoder: ['zero-forcing', 'conjugate'],
  solver: ['newton', 'paper'],
};

/** The sweep with only the keys of that release. Nothing if it has a choice that is newer. */
export function withKeysOfFormat1(spec: Spec): Spec | undefined {
  const isKnown = Object.entries(CHOICES).every(([name, choices]) =>
    spec[name as keyof typeof CHOICES]?.every((value) => choices.includes(String(value))),
  );
  const entries = Object.entries(spec).filter(([key]) => FORMAT_1_KEYS.includes(key));
  return isKnown ? (Object.fromEntries(entries) as unknown as Spec) : undefined;
}

/** The values that the sweep gives. Those that it leaves out follow from these. */
type Given = Readonly<Record<string, Value>>;

export interface Format1Plan {
  readonly points: readonly Given[];
  /** Indices of the points that had one ledger. */
  readonly networks: readonly (readonly number[])[];
}

export function planFormat1(spec: Spec): Format1Plan {
  const coordinates = [...(spec.apPositions ?? []), ...(spec.userPositions ?? [])].flat();
  const reachM = coordinates.reduce((most, each) => Math.max(most, each < 0 ? Infinity : each), 0);
  const points = combinations(spec).filter((point) => !isSkipped(point, spec, reachM));
  const deciding = NAMES.filter((name) => !POWER_ONLY.includes(name));
  const networks: number[][] = [];
  const filling = new Map<string, number[]>();
  points.forEach((point, index) => {
    const same = JSON.stringify(deciding.map((name) => point[name]));
    if ((filling.get(same)?.length ?? MOST_POINTS_PER_NETWORK) === MOST_POINTS_PER_NETWORK)
      filling.set(same, networks[networks.push([]) - 1]);
    filling.get(same)?.push(index);
  });
  return { points, networks };
}

function combinations(spec: Spec): Given[] {
  const lists = spec as unknown as Record<string, Value[] | undefined>;
  const together = (spec.together ?? []) as string[][];
  let points: Given[] = [{}];
  for (const name of NAMES) {
    const values = lists[name];
    if (!values || name in points[0]) continue;
    const inStep = together.find((group) => group.includes(name)) ?? [name];
    const steps = values.map((_, i) =>
      Object.fromEntries(inStep.map((each) => [each, lists[each]?.[i] as Value])),
    );
    points = points.flatMap((point) => steps.map((step) => ({ ...point, ...step })));
  }
  return points;
}

function isSkipped(point: Given, spec: Spec, reachM: number): boolean {
  const numbers = point as Readonly<Record<string, number>>;
  const { aps, antennas, users, pilotSymbols = users, coherenceSymbols, areaKm } = numbers;
  const hasNoFixedPower = numbers.staticW + numbers.apCircuitW + numbers.backhaulFixedW === 0;
  const hasNoQos = (spec.qosPerUser ?? [point.qos]).every((rate) => rate === 0);
  const needsSquare = point.wrapAround === true || !spec.apPositions || !spec.userPositions;
  const sharing = point.csi === 'perfect' ? 1 : Math.ceil(users / Math.min(users, pilotSymbols));
  return (
    pilotSymbols >= coherenceSymbols ||
    (spec.qosPerUser !== undefined && spec.qosPerUser.length !== users) ||
    (point.scheme === 'max-ee' && hasNoFixedPower && hasNoQos) ||
    (needsSquare && reachM > areaKm * 1000) ||
    (point.precoder === 'zero-forcing' &&
      (aps * antennas <= users || (sharing > 1 && sharing >= aps)))
  );
}
