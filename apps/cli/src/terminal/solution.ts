import type { NetworkSolution } from '@libs/sweep';
import { formatTable, print, printJson, warn } from './output.js';

export function showSolution({ warnings, ...solution }: NetworkSolution, json?: boolean): void {
  warnings.forEach(warn);
  const { status, reason, eeMbitPerJ, sumRate, totalPowerW, iterations, eta, rates } = solution;
  if (json) {
    printJson(solution);
  } else if (eta && rates) {
    print(
      `solved in ${iterations} ${iterations === 1 ? 'step' : 'steps'}: ${eeMbitPerJ?.toFixed(4)} Mbit/J, from ${sumRate?.toFixed(3)} bit/s/Hz and ${totalPowerW?.toFixed(3)} W\n`,
    );
    print(
      formatTable(
        ['user', 'eta', 'rate bit/s/Hz'],
        eta.map((value, k) => [String(k + 1), value.toExponential(4), rates[k].toFixed(4)]),
      ),
    );
  } else if (status === 'infeasible') {
    print(
      'infeasible: no allocation gives every user its QoS. --set scheme=max-min shows the most that all can get.',
    );
  }
  if (status === 'failed') throw new Error(`the drop failed: ${reason}`);
}
