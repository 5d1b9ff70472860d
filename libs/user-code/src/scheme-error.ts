/** A scheme cannot run at all, whatever the drop. It must not be counted as a failed drop. */
export class SchemeError extends Error {
  override readonly name = 'SchemeError';
}
