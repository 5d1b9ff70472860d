// AssemblyScript. The wasm kernel: the methods of ../native, four lanes wide and unfused.
import { countSources, isLocal, lanes, listGroup, sums, totalCount, totals } from './batch';
import { addCentralised } from './centralised';
import { addLocal, prepareLocal } from './local';
import { VECTOR } from './vector';

export { partAt, reserveBeams } from './batch';
export { accumulate, deviationsAt, lanesAt, totalsAt } from './zero-forcing';
export { reserve } from './zero-forcing-workspace';

export function accumulateBeams(realizations: i32): void {
  countSources();
  listGroup(0);
  if (isLocal) prepareLocal();
  for (let first = 0; first < 16; first += 4) {
    memory.fill(sums, 0, totalCount * VECTOR);
    for (let done = 0; done < realizations; done += 16) {
      const wanted = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(realizations - done - first));
      if (isLocal) addLocal(lanes + 4 * first, wanted);
      else addCentralised(lanes + 4 * first, wanted);
    }
    const end = sums + totalCount * VECTOR;
    for (let sum = sums, total = totals; sum < end; sum += VECTOR, total += 8) {
      const low = f64(load<f32>(sum)) + load<f32>(sum, 4);
      store<f64>(total, load<f64>(total) + low + (f64(load<f32>(sum, 8)) + load<f32>(sum, 12)));
    }
  }
}
