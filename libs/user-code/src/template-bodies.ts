import type { StageName } from '@libs/cellfree';
import type { Language } from './languages.js';

export type TemplateBody = { does: string } & Record<Language['name'], string>;

/** For each stage, a short function that works: what it does, and its body in each language. */
export const TEMPLATE_BODIES: Partial<Record<StageName, TemplateBody>> = {
  positions: {
    does: 'This one puts the APs on a circle, and the users anywhere.',
    Python: `side = 1000 * drop.point["areaKm"]
angles = np.linspace(0, 2 * np.pi, drop.point["aps"], endpoint=False)
aps = side * (0.5 + 0.35 * np.column_stack([np.cos(angles), np.sin(angles)]))
return aps, side * np.random.rand(drop.point["users"], 2)`,
    JavaScript: `const { aps, users, areaKm } = drop.point;
const side = 1000 * areaKm;
const onCircle = (_, m) =>
  [Math.cos, Math.sin].map((of) => side * (0.5 + 0.35 * of((2 * Math.PI * m) / aps)));
const anywhere = () => [side * Math.random(), side * Math.random()];
return [Array.from({ length: aps }, onCircle), Array.from({ length: users }, anywhere)];`,
    MATLAB: `side = 1000 * drop.point.areaKm;
angles = 2 * pi * (0:drop.point.aps - 1)' / drop.point.aps;
aps = side * (0.5 + 0.35 * [cos(angles), sin(angles)]);
users = side * rand(drop.point.users, 2);`,
  },
  gains: {
    does: 'This one is a power law, with 4 dB of shadowing.',
    Python: `metres = np.hypot(drop.distancesM, 10)
return -30.5 - 36.7 * np.log10(metres) + 4 * np.random.randn(*metres.shape)`,
    JavaScript: `const normal = () => Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
return drop.distancesM.map((row) =>
  row.map((metres) => -30.5 - 36.7 * Math.log10(Math.hypot(metres, 10)) + 4 * normal()),
);`,
    MATLAB: `metres = hypot(drop.distancesM, 10);
result = -30.5 - 36.7 * log10(metres) + 4 * randn(size(metres));`,
  },
  awake: {
    does: 'This one keeps the APs that are within 10 dB of the best AP of some user.',
    Python: `return (drop.gainsDb > drop.gainsDb.max(axis=0) - 10).any(axis=1)`,
    JavaScript: `const best = drop.gainsDb[0].map((_, k) => Math.max(...drop.gainsDb.map((row) => row[k])));
return drop.gainsDb.map((row) => row.some((gain, k) => gain > best[k] - 10));`,
    MATLAB: `result = any(drop.gainsDb > max(drop.gainsDb, [], 1) - 10, 2);`,
  },
  pilots: {
    does: 'This one gives each user the pilot whose users are heard least at its own APs.',
    Python: `gain = 10 ** (drop.gainsDb[drop.awake] / 10)
overlap = gain.T @ gain
chosen = np.zeros(len(overlap), dtype=int)
for k in range(1, len(chosen)):
    heard = np.bincount(chosen[:k], overlap[k, :k], drop.point["pilotSymbols"])
    chosen[k] = heard.argmin()
return chosen`,
    JavaScript: `const gain = drop.gainsDb.filter((_, m) => drop.awake[m]).map((row) => row.map((db) => 10 ** (db / 10)));
const chosen = [];
for (let k = 0; k < drop.point.users; k++) {
  const heard = new Array(drop.point.pilotSymbols).fill(0);
  chosen.forEach((pilot, i) => gain.forEach((row) => (heard[pilot] += row[k] * row[i])));
  chosen.push(heard.indexOf(Math.min(...heard)));
}
return chosen;`,
    MATLAB: `gain = 10 .^ (drop.gainsDb(drop.awake, :) / 10);
overlap = gain' * gain;
result = ones(drop.point.users, 1);
for k = 2:drop.point.users
  heard = accumarray(result(1:k - 1), overlap(1:k - 1, k), [drop.point.pilotSymbols, 1]);
  [~, result(k)] = min(heard);
end`,
  },
  clusters: {
    does: 'This one takes the APs that are within 20 dB of the best AP of the user.',
    Python: `gains = np.where(drop.awake[:, None], drop.gainsDb, -np.inf)
return gains > gains.max(axis=0) - 20`,
    JavaScript: `const gains = drop.gainsDb.map((row, m) => row.map((gain) => (drop.awake[m] ? gain : -Infinity)));
const best = gains[0].map((_, k) => Math.max(...gains.map((row) => row[k])));
return gains.map((row) => row.map((gain, k) => gain > best[k] - 20));`,
    MATLAB: `gains = drop.gainsDb;
gains(~drop.awake, :) = -Inf;
result = gains > max(gains, [], 1) - 20;`,
  },
  simulate: {
    does: 'This one is a network of small cells: each user hears its best AP, and all other APs interfere.',
    Python: `snr = drop.point["apPowerW"] * 10 ** (drop.gainsDb[drop.awake] / 10) / drop.noiseW
signal = snr.max(axis=0)
sinr = signal / (1 + snr.sum(axis=0) - signal)
return {"rates": np.log2(1 + sinr), "totalPowerW": len(snr) * (drop.point["apPowerW"] + 0.4)}`,
    JavaScript: `const { apPowerW } = drop.point;
const snr = drop.gainsDb
  .filter((_, m) => drop.awake[m])
  .map((row) => row.map((db) => (apPowerW * 10 ** (db / 10)) / drop.noiseW));
const rates = snr[0].map((_, k) => {
  const heard = snr.map((row) => row[k]);
  const signal = Math.max(...heard);
  return Math.log2(1 + signal / (1 + heard.reduce((a, b) => a + b) - signal));
});
return { rates, totalPowerW: snr.length * (apPowerW + 0.4) };`,
    MATLAB: `snr = drop.point.apPowerW * 10 .^ (drop.gainsDb(drop.awake, :) / 10) / drop.noiseW;
signal = max(snr, [], 1);
result.rates = log2(1 + signal ./ (1 + sum(snr, 1) - signal));
result.totalPowerW = size(snr, 1) * (drop.point.apPowerW + 0.4);`,
  },
  beams: {
    does: 'This one keeps the phase of each estimate, and the root of its size.',
    Python: `return estimates / np.sqrt(abs(estimates) + 1e-30)`,
    JavaScript: `const scale = (own, other) =>
  Array.isArray(own)
    ? own.map((each, i) => scale(each, other[i]))
    : own / Math.sqrt(Math.hypot(own, other) + 1e-30);
return { re: scale(estimates.re, estimates.im), im: scale(estimates.im, estimates.re) };`,
    MATLAB: `result = estimates ./ sqrt(abs(estimates) + 1e-30);`,
  },
  allocate: {
    does: 'This one gives all users, or all links of an AP, the same watts.',
    Python: `if drop.coefficients == "per-link":
    return drop.limitW * drop.serves / np.maximum(1, drop.serves.sum(axis=1, keepdims=True))
watts = np.ones(drop.point["users"])
return watts * drop.limitW / (drop.share @ watts).max()`,
    JavaScript: `const sum = (row) => row.reduce((a, b) => a + b, 0);
if (drop.coefficients === 'per-link')
  return drop.serves.map((row) => row.map((serves) => (serves ? drop.limitW / sum(row) : 0)));
return drop.signal.map(() => drop.limitW / Math.max(...drop.share.map(sum)));`,
    MATLAB: `if strcmp(drop.coefficients, 'per-link')
  result = drop.limitW * drop.serves ./ max(1, sum(drop.serves, 2));
else
  watts = ones(drop.point.users, 1);
  result = watts * drop.limitW / max(drop.share * watts);
end`,
  },
  measure: {
    does: "This one is Jain's index of fairness.",
    Python: `return {"fairness": drop.rates.mean() ** 2 / (drop.rates ** 2).mean()}`,
    JavaScript: `const sum = (values) => values.reduce((a, b) => a + b, 0);
const squares = drop.rates.map((rate) => rate ** 2);
return { fairness: sum(drop.rates) ** 2 / (drop.rates.length * sum(squares)) };`,
    MATLAB: `result.fairness = mean(drop.rates) ^ 2 / mean(drop.rates .^ 2);`,
  },
};
