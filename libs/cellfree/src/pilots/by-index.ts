import type { PilotRule } from './rule.js';

export function pilotsInTurn(users: number, pilotSymbols: number): Int32Array {
  const pilots = new Int32Array(users);
  for (let k = 0; k < users; k++) pilots[k] = k % pilotSymbols;
  return pilots;
}

export const byIndex: PilotRule = {
  assign: ({ users, pilotSymbols }) => pilotsInTurn(users, pilotSymbols),
  mostSharing: (users, pilotSymbols) => Math.ceil(users / pilotSymbols),
};
