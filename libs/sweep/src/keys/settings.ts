import { KERNEL_NAMES } from '@libs/cellfree';
import { LIMITS } from '@libs/common';
import { type Declaration, rulesOf, whole, YES_OR_NO } from './declaration.js';
import { MEAN_NAMES } from './means.js';
import { PARAMETERS } from './parameters.js';

/** With `precision`, the default of `drops`. */
export const DROPS_FOR_PRECISION = 100_000;

const settings = {
  name: { label: 'Name', description: 'Name of the sweep.', otherwise: "the file's name" },
  seed: {
    label: 'Seed',
    description: 'Seed of all random draws.',
    number: whole(0, Number.MAX_SAFE_INTEGER),
    default: [1],
  },
  drops: {
    label: 'Drops',
    description: `Drops for each point. With precision it is the most, and defaults to ${DROPS_FOR_PRECISION / 1000},000.`,
    number: whole(1, LIMITS.drops),
    default: [200],
  },
  precision: {
    label: 'Precision',
    description: 'Stop a point once half its 95% interval is under this share of its mean.',
    number: { min: 0, above: true, max: 0.99, unit: 'share' },
    otherwise: 'none',
  },
  precisionOf: {
    label: 'Precision of',
    description: 'The mean that precision judges: one of ours, or measures.NAME.',
    choices: MEAN_NAMES,
    pattern: /^measures\.(?!\w*StdError$)[A-Za-z]\w{0,54}$/,
    synonyms: { ee: 'eeMbitPerJ' },
    default: ['eeMbitPerJ'],
  },
  qosPerUser: {
    label: 'QoS of each user',
    description: 'A least rate for each user, in place of qos.',
    number: PARAMETERS.qos.number,
    otherwise: 'none',
  },
  together: {
    label: 'Vary together',
    description:
      'Parameters whose lists advance in step. A semicolon, or a list of lists, gives several groups.',
    otherwise: 'none',
  },
  apPositions: {
    label: 'AP positions',
    description: 'Pairs of x, y in metres, or a CSV file of them. They set aps.',
    otherwise: 'random',
  },
  userPositions: {
    label: 'User positions',
    description: 'Pairs of x, y in metres, or a CSV file of them. They set users.',
    otherwise: 'random',
  },
  keepDrops: {
    label: 'Keep drops',
    description: "Also keep each drop's values and user rates.",
    ...YES_OR_NO,
    default: [false],
  },
  rateCdf: {
    label: 'Rate CDF',
    description:
      'Keep the distribution of user rates, in a size that does not grow with the drops.',
    ...YES_OR_NO,
    default: [false],
  },
  kernel: {
    label: 'Kernel',
    description: 'Code that estimates θ; auto is the fastest that all machines at hand have.',
    choices: ['auto', ...KERNEL_NAMES],
    default: ['auto'],
  },
  schemeTimeoutSeconds: {
    label: 'Time limit of your code',
    description: 'Longest that one call of a function of yours may take. Then its drop fails.',
    number: { min: 0, above: true, max: 1e6 },
    default: [600],
  },
  dropsPerJob: {
    label: 'Drops per job',
    description: 'Size of a job. It never changes a result.',
    number: whole(1, LIMITS.drops),
    choices: ['auto'],
    default: ['auto'],
  },
  measures: {
    label: 'Measures',
    description: 'A file whose function measure runs at every point.',
    ...rulesOf('measure'),
    otherwise: 'none',
  },
  modelCsi: {
    label: 'CSI of your model',
    description: 'The one value of csi that a model from a file runs with.',
    choices: PARAMETERS.csi.choices,
    otherwise: 'imperfect, unless csi is given',
  },
} satisfies Record<string, Declaration>;

export type SettingName = keyof typeof settings;
export const SETTINGS: Readonly<Record<SettingName, Declaration>> = settings;
