import { assignPilots } from '../clusters/association.js';
import { PILOT_RULES } from '../pilots/rules.js';
import { awakePoint, DropFault } from './drop.js';
import { readReal } from './read-reply.js';
import type { Stage } from './stage.js';

/** Numbers the pilots in the order of their first use. */
function renumber(chosen: Int32Array): Int32Array {
  const numbers = new Map<number, number>();
  return chosen.map((pilot) => numbers.get(pilot) ?? numbers.set(pilot, numbers.size).size - 1);
}

export const pilots: Stage<Int32Array | Float64Array> = {
  parameter: 'pilotAssignment',
  rules: Object.keys(PILOT_RULES),
  reads: 'network',
  shows: 'cost',
  purpose: 'Gives each user a pilot.',
  returns: { form: 'array', meaning: 'K whole numbers. There are point.pilotSymbols pilots.' },
  candidate: 'pilots',
  gives: {
    pilots: {
      meaning: "Each user's pilot.",
      shape: ['K'],
      isIndex: true,
      of: ({ drop }) => drop.pilots,
    },
  },
  builtIn: ({ drop, point }) =>
    assignPilots(drop.association.gain, awakePoint(drop, point), drop.key),
  fromFile({ point }, ask) {
    const reply = ask();
    const given = readReal(reply, { shape: [point.users], words: 'pilots, one for each user' });
    return given.map((pilot) => pilot - Number(reply.isMatlab));
  },
  accept(given, { drop, point: { users, pilotSymbols } }) {
    const bad = given.findIndex(
      (pilot) => !(Number.isInteger(pilot) && pilot >= 0 && pilot < pilotSymbols),
    );
    if (bad >= 0) {
      throw new DropFault(
        `user ${bad} has pilot ${given[bad]}, and must have one from pilot 0 to pilot ${pilotSymbols - 1}, since pilotSymbols is ${pilotSymbols}`,
      );
    }
    const chosen = given instanceof Int32Array ? given : Int32Array.from(given);
    const used = pilotSymbols < users || chosen === given ? chosen : renumber(chosen);
    return { pilots: chosen, association: { ...drop.association, pilots: used } };
  },
};
