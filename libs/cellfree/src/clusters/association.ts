import { mapped } from '../linear-algebra.js';
import { type Association, fromDb, noiseW, type Receiver } from '../model.js';
import { pilotsInTurn } from '../pilots/by-index.js';
import { PILOT_RULES, type PilotRuleName } from '../pilots/rules.js';
import type { DropKey } from '../random/stream.js';
import { type FileName, isFileName } from '../rule-name.js';
import { CLUSTER_RULES, type ClusterRuleName, clusterTraits } from './rules.js';

export interface AssociationParameters extends Receiver {
  readonly users: number;
  readonly antennas: number;
  readonly csi: 'perfect' | 'imperfect';
  readonly userPowerW: number;
  /** Of all that comes before power control, only `greedy` pilots depend on it. */
  readonly apPowerW: number;
  readonly pilotSymbols: number;
  readonly pilotAssignment: PilotRuleName | FileName;
  readonly clusters: ClusterRuleName | FileName;
  readonly clusterShare: number;
  readonly clusterSize: number;
}

/** Pilots are shared, and the estimates or the clusters follow from that. A file is always called. */
export function pilotsMatter(parameters: AssociationParameters): boolean {
  const { users, pilotSymbols, csi, clusters, pilotAssignment } = parameters;
  const areUsed = csi === 'imperfect' || clusterTraits(clusters).usesPilots;
  return (pilotSymbols < users && areUsed) || isFileName(pilotAssignment);
}

/** The rule that is in effect: where pilots do not matter, every rule gives way to `index`. */
export function pilotRuleOf(parameters: AssociationParameters): PilotRuleName | FileName {
  return pilotsMatter(parameters) ? parameters.pilotAssignment : 'index';
}

/** From M×K gains to pilots, and from both to clusters, by the built-in rules. */
export function associate(
  gainsDb: Float64Array,
  parameters: AssociationParameters,
  key: DropKey,
): Association {
  const gain = mapped(gainsDb, fromDb);
  const pilots = assignPilots(gain, parameters, key);
  return { gain, pilots, serves: formClusters(gain, pilots, parameters) };
}

export function assignPilots(
  gain: Float64Array,
  parameters: AssociationParameters,
  key: DropKey,
): Int32Array {
  const rule = pilotRuleOf(parameters) as PilotRuleName;
  if (rule === 'index') return pilotsInTurn(parameters.users, parameters.pilotSymbols);
  const noise = noiseW(parameters);
  const snrPerW = mapped(gain, (value) => value / noise);
  return PILOT_RULES[rule].assign({ ...parameters, key, snrPerW });
}

export function formClusters(
  gain: Float64Array,
  pilots: Int32Array,
  { clusters, users, clusterShare, clusterSize }: AssociationParameters,
): Uint8Array {
  const context = { gain, pilots, users, clusterShare, clusterSize };
  return CLUSTER_RULES[clusters as ClusterRuleName].serves(context);
}
