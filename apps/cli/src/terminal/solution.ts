import { counted } from '@libs/common';
import type { NetworkSolution } from '@libs/sweep';
import { formatTable, print, printJson, warn } from './output.js';

type Shown = Omit<NetworkSolution, 'warnings'>;

export function showSolution({ warnings, ...solution }: NetworkSolution, json?: boolean): void {
  warnings.forEach(warn);
  const { status, reason } = solution;
  if (json) {
    printJson(solution);
  } else if (status === 'solved') {
    print(`${headline(solution).join('\n')}\n`);
    if (solution.rates) print(userTable(solution));
  } else if (status === 'infeasible') {
    print(
      `infeasible: ${reason ?? 'no allocation gives every user its QoS'}. --set scheme=max-min shows the most that all can get.`,
    );
  }
  if (status === 'failed') throw new Error(`the drop failed: ${reason}`);
}

function headline(solution: Shown): string[] {
  const { eeMbitPerJ, sumRate, totalPowerW, iterations, optimalityGap: gap, advice } = solution;
  const shownGap =
    gap !== null && gap < 1e-4 ? gap.toExponential(1) : `${(100 * (gap ?? 0)).toFixed(2)}%`;
  const amounts = [
    sumRate !== null && `${sumRate.toFixed(3)} bit/s/Hz`,
    totalPowerW !== null && `${totalPowerW.toFixed(3)} W`,
  ];
  const values = `${eeMbitPerJ === null ? '' : `${eeMbitPerJ.toFixed(4)} Mbit/J, from `}${amounts.filter(Boolean).join(' and ')}`;
  const steps = iterations === null ? '' : ` in ${counted(iterations, 'step')}`;
  const asleep = solution.awake.filter((isAwake) => !isAwake).length;
  return [
    `solved${steps}${values && `: ${values}`}`,
    ...(asleep > 0 ? [`${asleep} of ${solution.awake.length} APs sleep`] : []),
    ...Object.entries(solution.measures).map(
      ([name, value]) => `${name}: ${Number(value.toPrecision(6))}`,
    ),
    ...(gap === null ? [] : [`optimality gap: the global optimum is at most ${shownGap} higher`]),
    ...(advice === null ? [] : [advice]),
  ];
}

/** Pilots and clusters have a column only where they differ from one pilot each and all APs. */
function userTable({ eta, rates, pilots, serves, userPowersW }: Shown): string {
  const columns: [string, boolean, (k: number) => string | undefined][] = [
    ['user', true, (k) => String(k + 1)],
    ['eta', eta !== null, (k) => eta?.[k].toExponential(4)],
    ['rate bit/s/Hz', true, (k) => rates?.[k].toFixed(4)],
    ['radiated W', userPowersW !== null, (k) => userPowersW?.[k].toExponential(4)],
    ['pilot', new Set(pilots).size < pilots.length, (k) => String(pilots[k])],
    [
      'APs',
      serves.some((row) => row.includes(false)),
      (k) => String(serves.filter((row) => row[k]).length),
    ],
  ];
  const shown = columns.filter(([, isShown]) => isShown);
  return formatTable(
    shown.map(([heading]) => heading),
    pilots.map((_, k) => shown.map(([, , cell]) => cell(k) ?? '')),
  );
}
