import type { KeyInfo } from '../api';

export interface Group {
  title: string;
  keys: KeyInfo[];
}

/** The first is always open. A key that none lists is in a group of its own at the end. */
const GROUPS: Record<string, string> = {
  Main: 'name aps users apPowerW qos csi scheme drops precision',
  'Precoding and clusters': 'precoder antennas clusters clusterShare realizations',
  Pilots: 'pilotSymbols pilotAssignment userPowerW coherenceSymbols',
  'Power control':
    'coefficients solver fractionalExponent fractionalKappa qosPerUser schemeTimeoutSeconds',
  Site: 'areaKm wrapAround apPositions userPositions',
  Channel:
    'propagation pathLossDbAt1Km pathLossExponent shadowing shadowingDb decorrelationM angularSpreadDeg bandwidthHz noiseFigureDb',
  'Power consumption': 'amplifierEfficiency apCircuitW staticW backhaulFixedW backhaulWPerGbps',
  'Running and keeping': 'seed together precisionOf rateCdf keepDrops kernel dropsPerJob',
};

/** The field of a key that the catalogue lacks, such as an option of one's own scheme. */
function plainKey(key: string): KeyInfo {
  const kind = { choices: [], isNumber: false, isParameter: false };
  return { key, label: key, description: '', default: '', ...kind };
}

export function groupsOf(declared: KeyInfo[], used: string[]): Group[] {
  const unknown = used.filter((key) => !declared.some((info) => info.key === key));
  const all = [...declared, ...unknown.map(plainKey)];
  const groups = Object.entries(GROUPS).map(([title, names]) => ({
    title,
    keys: names.split(' ').flatMap((name) => all.filter(({ key }) => key === name)),
  }));
  const rest = all.filter((info) => !groups.some(({ keys }) => keys.includes(info)));
  return rest.length > 0 ? [...groups, { title: 'Other', keys: rest }] : groups;
}
