/** The name of a user's file, which may stand wherever the name of a built-in rule does. */
export type FileName = `${string}.${'py' | 'm' | 'mjs' | 'js'}`;

/** No name of ours has a dot. */
export function isFileName(rule: string): rule is FileName {
  return rule.includes('.');
}
