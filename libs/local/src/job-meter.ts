/** How far a running job is. Its thread writes that to shared memory, so reading costs nothing. */
export class JobMeter {
  readonly cell = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT));

  /** In drops of points. */
  get done(): number {
    return this.cell[0];
  }
}
