export interface ClusterContext {
  /** M×K. */
  readonly gain: Float64Array;
  readonly pilots: Int32Array;
  readonly users: number;
  readonly clusterShare: number;
  readonly clusterSize: number;
}

export interface ClusterRule {
  /** Whether the clusters depend on who shares a pilot. */
  readonly usesPilots: boolean;
  /** M×K: 1 where AP m serves user k. Every user has its master AP at least. */
  serves(context: ClusterContext): Uint8Array;
  /** A guess at the share of the APs that serve a user. It only sizes jobs. */
  usualShare(users: number, pilotSymbols: number): number;
}
