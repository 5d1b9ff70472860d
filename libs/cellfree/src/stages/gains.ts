import { drawGains } from '../gains/layout.js';
import { PROPAGATIONS } from '../gains/propagation/index.js';
import { noiseW } from '../model.js';
import { DropFault } from './drop.js';
import { describeLink, readReal } from './read-reply.js';
import type { Stage } from './stage.js';

export const gains: Stage<Float64Array> = {
  parameter: 'propagation',
  rules: Object.keys(PROPAGATIONS),
  reads: 'gains',
  shows: 'gains',
  purpose: 'Gives the large-scale gain of each link.',
  returns: {
    form: 'array',
    meaning: 'M×K gains in dB, such as -110. No shadowing is added to them.',
  },
  gives: {
    gainsDb: {
      meaning: 'The large-scale gains, in dB.',
      shape: ['M', 'K'],
      of: ({ drop }) => drop.layout.gainsDb,
    },
    noiseW: { meaning: 'The noise power, in watts.', shape: [], of: ({ point }) => noiseW(point) },
  },
  builtIn: ({ drop, point }) => drawGains(drop.key, point, drop.layout),
  fromFile({ point: { aps, users } }, ask) {
    const reply = ask();
    const gainsDb = readReal(reply, { shape: [aps, users], words: 'gains with a row for each AP' });
    if (gainsDb.some((gain) => gain > 0))
      reply.warn?.('some gains are above 0 dB; do not divide them by the noise, since we do that');
    if (gainsDb.some((gain) => !(gain >= 0)) || gainsDb.every((gain) => gain === 0)) return gainsDb;
    throw new DropFault(
      `${reply.subject} no gain below 0, and the first is ${gainsDb[0]}; give gains in dB, such as -110, and not losses or plain ratios`,
    );
  },
  accept(gainsDb, { drop, point }) {
    for (let link = 0; link < gainsDb.length; link++) {
      if (gainsDb[link] < Infinity) continue;
      throw new DropFault(
        `the gain of ${describeLink(link, point.users)} is ${gainsDb[link]}, and must be a number in dB; -Infinity blocks a link`,
      );
    }
    return { layout: { ...drop.layout, gainsDb } };
  },
};
