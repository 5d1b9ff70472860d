/** For each user, the AP of its highest gain. Ties go to the lowest index. */
export function masterAps(gain: Float64Array, users: number): Int32Array {
  const masters = new Int32Array(users);
  for (let m = 1; m * users < gain.length; m++) {
    for (let k = 0; k < users; k++) {
      if (gain[m * users + k] > gain[masters[k] * users + k]) masters[k] = m;
    }
  }
  return masters;
}
