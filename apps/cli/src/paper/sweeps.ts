import { packagePath } from '@libs/cellfree';
import { readSweepFile, type Results, type Sources } from '@libs/sweep';

export const FIGURES = ['ee-vs-aps', 'ee-vs-power'] as const;
export const SWEEP_NAMES = [
  ...FIGURES,
  'qos-readings',
  'path-loss-aps',
  'path-loss-power',
] as const;

export type PaperResults = Readonly<Record<(typeof SWEEP_NAMES)[number], Results>>;

/** The figures are the two example files. The side studies vary them, with a quarter of the drops. */
export function paperSweeps(drops: number): Record<keyof PaperResults, Sources> {
  const example = (name: string, ...sets: string[]): Sources =>
    readSweepFile(packagePath('examples', `${name}.yaml`), sets);
  const study = (name: string): string[] => [`name=${name}`, `drops=${Math.ceil(drops / 4)}`];
  const aps = 'aps=20,30,40,60,80,100,140';
  const losses = 'pathLossDbAt1Km=146,151,156';
  return {
    'ee-vs-aps': example('ee-vs-aps', `drops=${drops}`),
    'ee-vs-power': example('ee-vs-power', `drops=${drops}`),
    'qos-readings': example(
      'ee-vs-aps',
      ...study('qos-readings'),
      aps,
      'qos=equal-power,equal-power-min,1',
    ),
    'path-loss-aps': example('ee-vs-aps', ...study('path-loss-aps'), aps, losses),
    'path-loss-power': example('ee-vs-power', ...study('path-loss-power'), losses),
  };
}
