// What release 0.2 knew. It is frozen: nothing here may follow a later change of the product.
import { DECLARATIONS, type Key } from '../keys/keys.js';
import type { Spec } from '../spec/spec.js';
import { FORMAT_1_KEYS } from './format-1-plan.js';
import { OLD_SUMS } from './format-1.js';

const KEYS = [
  ...FORMAT_1_KEYS,
  ...['pilotAssignment', 'clusters', 'clusterShare', 'angularSpreadDeg', 'coefficients'],
  ...['fractionalExponent', 'fractionalKappa', 'precisionOf', 'rateCdf', 'schemeTimeoutSeconds'],
];

/** The values of the keys that have gained some since. */
const VALUES: Partial<Record<Key, RegExp>> = {
  scheme: /^(equal-power|max-ee|max-min|max-sum-rate|fractional)$|\.(py|m?js)$/,
  precoder: /^(zero-forcing|conjugate|mmse|p-mmse|p-rzf|l-mmse|lp-mmse)$/,
  propagation: /^(cost-hata|three-slope|umi)$/,
  pilotAssignment: /^(index|random|greedy|least-interference)$/,
  clusters: /^(all|strongest-per-pilot|gain-share)$/,
  realizations: /^\d+$/,
  precisionOf: new RegExp(`^(${Object.keys(OLD_SUMS).join('|')})$`),
};

/** Whether that release would find the same points in this sweep, if it passed over all newer keys. */
export function fitsFormat2(spec: Spec): boolean {
  const fits = (key: Key): boolean => {
    const values = [spec[key] ?? []].flat().map(String);
    if (KEYS.includes(key)) return values.every((value) => VALUES[key]?.test(value) ?? true);
    return values.length === 0 || values.join() === DECLARATIONS[key].default?.join();
  };
  const hasFileOptions = Object.keys(spec.options ?? {}).some((key) => key.includes('.'));
  return !hasFileOptions && (Object.keys(DECLARATIONS) as Key[]).every(fits);
}
