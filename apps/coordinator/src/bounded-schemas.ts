// Zod reports every fault of a value, and a large body may have millions. These stop early.
import { z } from 'zod';

/** A list that is read up to its first wrong item. */
export function listOf<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.custom<unknown[]>(Array.isArray, 'must be a list').transform((given, context) => {
    const items: Item[] = [];
    for (const each of given) {
      const parsed = item.safeParse(each);
      if (!parsed.success) {
        const [{ path, message }] = parsed.error.issues;
        context.addIssue({ code: 'custom', path: [items.length, ...path], message });
        return z.NEVER;
      }
      items.push(parsed.data);
    }
    return items;
  });
}

/** A list or an object that is not looked into if it has too many entries. */
export function limitSize<Value>(most: number, schema: z.ZodType<Value>): z.ZodType<Value> {
  const fits = (given: unknown): boolean =>
    typeof given !== 'object' ||
    (Array.isArray(given) ? given : Object.keys(given ?? {})).length <= most;
  return z.custom(fits, `has more than ${most} entries`).pipe(schema);
}
