// Our own rules work on the network of the awake APs. Users see a row for every AP.

type Values = Float64Array | Uint8Array;

function copyRows<Rows extends Values>(
  values: Rows,
  awake: Uint8Array,
  blocks: number,
  isWidening: boolean,
): Rows {
  if (!awake.includes(0)) return values;
  const kept = listAwake(awake);
  const [rows, wanted] = isWidening ? [kept.length, awake.length] : [awake.length, kept.length];
  const length = values.length / (blocks * rows);
  const copy = new (values.constructor as new (size: number) => Rows)(blocks * wanted * length);
  for (let block = 0; block < blocks; block++) {
    kept.forEach((m, row) => {
      const from = (block * rows + (isWidening ? row : m)) * length;
      copy.set(
        values.subarray(from, from + length),
        (block * wanted + (isWidening ? m : row)) * length,
      );
    });
  }
  return copy;
}

export function listAwake(awake: Uint8Array): number[] {
  return [...awake.keys()].filter((m) => awake[m]);
}

/** Adds rows of 0 for the sleeping APs, in each of some blocks that follow one another. */
export function addSleepingRows<Rows extends Values>(
  values: Rows,
  awake: Uint8Array,
  blocks = 1,
): Rows {
  return copyRows(values, awake, blocks, true);
}

export function dropSleepingRows<Rows extends Values>(
  values: Rows,
  awake: Uint8Array,
  blocks = 1,
): Rows {
  return copyRows(values, awake, blocks, false);
}
