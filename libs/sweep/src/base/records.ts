/**
 * Gives a function that copies this record. V8 keeps an object that got many keys one by one as a
 * hash table, which is slow to copy and to read; one that comes from JSON has a fixed layout.
 */
export function makeCopier<Value>(record: Record<string, Value>): () => Record<string, Value> {
  const fixed = JSON.parse(JSON.stringify(record)) as Record<string, Value>;
  return () => ({ ...fixed });
}
