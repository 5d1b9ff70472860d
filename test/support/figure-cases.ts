import { curveFigure } from '@libs/figures';
import { readFigure } from '@libs/sweep';
import { inventedResults as invented } from './invented-results.js';

export const APS = [20, 40, 60, 80];
const SCHEMES = ['equal-power', 'max-ee', 'max-min', 'max-sum-rate'];
const AWKWARD = 'a_b & 100% \\input{x} $1 #2 ~^ <i>ρ</i> --';
const LONG = 'Weighted minimum mean square error with a wide and wordy name of MANY WORDS';

export const figureOf = (sweep, settings = {}, measures = undefined) =>
  curveFigure(invented(sweep, measures), readFigure(settings));

/** Figures that are hard to lay out. */
export const CASES = {
  '12 series': figureOf(
    { aps: APS, csi: 'perfect', scheme: SCHEMES, users: [4, 8, 12] },
    {
      series: 'scheme,users',
    },
  ),
  'long names': figureOf(
    { aps: APS, users: [4, 8], qos: [0, 1] },
    {
      names: { 'max-ee': LONG, 'equal-power': AWKWARD, 'Users: 4': LONG },
      xLabel: LONG,
      yLabel: LONG,
    },
  ),
  'words on the axis': figureOf(
    { scheme: SCHEMES, users: [1, 2, 3, 4, 5, 6] },
    {
      x: 'scheme',
      series: 'csi',
    },
  ),
  'one point': figureOf({ csi: 'perfect', scheme: 'max-ee' }),
  'no allocation': figureOf({ aps: APS }, {}, () => ({ eeMbitPerJ: null, infeasible: 200 })),
  'a log axis and a legend inside': figureOf(
    { bandwidthHz: 'logspace(5, 9, 9)' },
    { legend: 'top-left', yScale: 'log', xRange: '1e5:1e9' },
  ),
};
