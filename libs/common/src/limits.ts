/** The most that a sweep may ask for. Each is checked before anything is expanded. */
export const LIMITS = {
  inputBytes: 16 * 1024 * 1024,
  points: 100_000,
  pointsWithRateCdf: 10_000,
  antennas: 10_000,
  users: 1000,
  links: 2_000_000,
  /** Of an AP that has matrices over its antennas. */
  apAntennas: 128,
  correlationEntries: 4_000_000,
  linkMoments: 20_000_000,
  clusterWork: 100_000_000_000,
  drops: 1_000_000_000,
  realizations: 10_000_000,
  keptValues: 50_000_000,
  /** Of the user's own, at one point. */
  measures: 100,
} as const;
