import { mapped } from '../linear-algebra.js';
import { type Association, fromDb, noiseW, type Receiver } from '../model.js';
import { pilotsInTurn } from '../pilots/by-index.js';
import { PILOT_RULES, type PilotRuleName } from '../pilots/rules.js';
import type { DropKey } from '../random/stream.js';
import { CLUSTER_RULES, type ClusterRuleName } from './rules.js';

export interface AssociationParameters extends Receiver {
  readonly users: number;
  readonly antennas: number;
  readonly csi: 'perfect' | 'imperfect';
  readonly userPowerW: number;
  /** Of all that comes before power control, only `greedy` pilots depend on it. */
  readonly apPowerW: number;
  readonly pilotSymbols: number;
  readonly pilotAssignment: PilotRuleName;
  readonly clusters: ClusterRuleName;
  readonly clusterShare: number;
}

/** Pilots are shared, and the estimates or the clusters follow from who shares them. */
export function pilotsMatter(parameters: AssociationParameters): boolean {
  const { users, pilotSymbols, csi, clusters } = parameters;
  return pilotSymbols < users && (csi === 'imperfect' || CLUSTER_RULES[clusters].usesPilots);
}

/** The rule that is in effect: where pilots do not matter, every rule gives way to `index`. */
export function pilotRuleOf(parameters: AssociationParameters): PilotRuleName {
  return pilotsMatter(parameters) ? parameters.pilotAssignment : 'index';
}

/** From M×K gains to pilots, and from both to clusters. */
export function associate(
  gainsDb: Float64Array,
  parameters: AssociationParameters,
  key: DropKey,
): Association {
  const { users, clusterShare } = parameters;
  const gain = mapped(gainsDb, fromDb);
  const pilots = assignPilots(gain, parameters, key);
  const serves = CLUSTER_RULES[parameters.clusters].serves({ gain, pilots, users, clusterShare });
  return { gain, pilots, serves };
}

function assignPilots(
  gain: Float64Array,
  parameters: AssociationParameters,
  key: DropKey,
): Int32Array {
  const rule = pilotRuleOf(parameters);
  if (rule === 'index') return pilotsInTurn(parameters.users, parameters.pilotSymbols);
  const noise = noiseW(parameters);
  const snrPerW = mapped(gain, (value) => value / noise);
  return PILOT_RULES[rule].assign({ ...parameters, key, snrPerW });
}
