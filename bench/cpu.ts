/** The CPU seconds that this process spends in an action, and its result. */
export function timeCpu<Result>(action: () => Result): [seconds: number, result: Result] {
  const before = process.cpuUsage();
  const result = action();
  const { user, system } = process.cpuUsage(before);
  return [(user + system) / 1e6, result];
}
