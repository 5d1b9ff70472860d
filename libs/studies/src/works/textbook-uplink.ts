import type { Study, StudySweep } from '../study.js';
import { BOTH, cdf, precoders, SAMPLING_DIFFERENCES, TEXTBOOK } from './textbook-setting.js';

const UPLINK = { link: 'uplink', scheme: 'equal-power' };
const PUBLISHED_DROPS = { a: 196, b: 193 };

function atFullPower(number: string, subject: string, keys: StudySweep['keys']): StudySweep[] {
  return BOTH.map((setup) => ({
    ...cdf(`${number}${setup}`, setup, subject, { ...UPLINK, ...keys }),
    publishedDrops: PUBLISHED_DROPS[setup],
  }));
}

function withPowerControl(precoder: string, keys: StudySweep['keys'] = {}): StudySweep {
  const subject = `Power control under ${precoder}`;
  const sweep = cdf('7.1', 'b', subject, {
    ...UPLINK,
    ...keys,
    precoder,
    scheme: ['equal-power', 'fractional', 'fractional', 'max-min', 'max-sum-rate'],
    fractionalExponent: [0, 0.5, -0.5, 0, 0],
    combinerPowers: ['full', 'allocated', 'allocated', 'full', 'full'],
    together: ['scheme', 'fractionalExponent', 'combinerPowers'],
    figure: {
      y: 'rateCdf',
      series: ['scheme', 'fractionalExponent'],
      names: ['equal-power=Full power', '0.5=υ = 0.5', '-0.5=υ = -0.5'],
    },
  });
  const figure = sweep.figure && { ...sweep.figure, title: `Figure 7.1, ${precoder}` };
  return { ...sweep, name: `${sweep.name}-${precoder}`, figure, publishedDrops: 1400 };
}

export const textbookUplink: Study = {
  ...TEXTBOOK,
  introduction:
    "These are its uplink figures, in the setting of the authors' code: 40 users at 100 mW, 10 pilots and an angular spread of 15°. We do not have its printed curves, so no published number stands beside ours: compare the figures with your copy.",
  sweeps: [
    ...atFullPower('5.4', 'Centralised combiners', {
      ...precoders('mmse', 'p-mmse', 'p-rzf'),
      rateBound: 'ergodic',
    }),
    ...atFullPower('5.6', 'Local combiners', {
      ...precoders('l-mmse', 'lp-mmse', 'conjugate'),
      lsfd: ['optimal', 'optimal', 'nearly-optimal', 'nearly-optimal'],
      together: ['precoder', 'clusters', 'lsfd'],
    }),
    withPowerControl('p-mmse'),
    withPowerControl('lp-mmse', { lsfd: 'nearly-optimal' }),
  ],
  differences: [
    'The centralised MR curve of Figure 5.4 is left out, since our conjugate combiner is local.',
    'In Figure 7.1 the rates are those of the hardening bound. Under fractional, the combiners and weights are formed again for the chosen powers. The optimisers keep those of full power.',
    ...SAMPLING_DIFFERENCES,
  ],
};
