import type { KeyInfo } from '../api';

export interface Group {
  title: string;
  keys: KeyInfo[];
}

/** The first is always open. A key that none lists is in a group of its own at the end. */
const GROUPS: Record<string, string> = {
  Main: 'name link aps users apPowerW qos csi scheme drops precision',
  'Precoding and clusters': 'precoder antennas clusters clusterShare clusterSize realizations',
  Pilots: 'pilotSymbols pilotAssignment userPowerW coherenceSymbols',
  'Power control':
    'coefficients solver fractionalExponent fractionalKappa qosPerUser schemeTimeoutSeconds',
  Uplink: 'uplinkPowerW lsfd rateBound combinerPowers userCircuitW',
  'Sleeping APs': 'sleep awakeAps apSleepW',
  Site: 'placement areaKm wrapAround apPositions userPositions',
  Channel:
    'propagation pathLossDbAt1Km pathLossExponent shadowing shadowingDb decorrelationM angularSpreadDeg riceFactorDb bandwidthHz noiseFigureDb',
  'Power consumption': 'amplifierEfficiency apCircuitW staticW backhaulFixedW backhaulWPerGbps',
  'Running and keeping': 'seed together precisionOf rateCdf keepDrops kernel dropsPerJob',
};

/** The field of an option of the user's code, which no catalogue has. */
function optionKey(key: string): KeyInfo {
  const description = 'An option of your code: one value, a list or a range.';
  const label = key.replace('options.', '');
  return {
    key,
    label,
    description,
    default: '',
    choices: [],
    isNumber: false,
    takesText: false,
    isParameter: false,
  };
}

export function groupKeys(declared: KeyInfo[], used: string[]): Group[] {
  const groups = Object.entries(GROUPS).map(([title, names]) => ({
    title,
    keys: names.split(' ').flatMap((name) => declared.filter(({ key }) => key === name)),
  }));
  const rest = declared.filter((info) => !groups.some(({ keys }) => keys.includes(info)));
  groups[0].keys.push(
    ...used
      .filter((key) => key.startsWith('options.'))
      .sort()
      .map(optionKey),
  );
  return rest.length > 0 ? [...groups, { title: 'Other', keys: rest }] : groups;
}
