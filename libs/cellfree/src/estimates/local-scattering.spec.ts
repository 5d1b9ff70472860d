import { expect, it } from 'vitest';
import { LocalScattering } from './local-scattering.js';

function firstRow(antennas, spreadDeg, azimuth, elevation) {
  const angles = [azimuth, elevation].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
  const row = new Float64Array(2 * antennas);
  new LocalScattering(antennas, spreadDeg).firstRow(Float64Array.from(angles), 0, row);
  return row;
}

it.each([
  [4, 15],
  [9, 1],
  [6, 90],
  [128, 0],
  [128, 2],
])(
  'the last entry for %i antennas at a spread of %i° is the integral that defines it',
  (antennas, spreadDeg) => {
    const [azimuth, elevation, spread] = [2.3, 0.4, (spreadDeg * Math.PI) / 180];
    const nodes = Array.from({ length: 161 }, (_, i) => (i - 80) / 10);
    const sum = [0, 0];
    for (const around of nodes) {
      for (const up of nodes) {
        const weight = Math.exp(-(around ** 2 + up ** 2) / 2) / (200 * Math.PI);
        const wave = Math.sin(azimuth + spread * around) * Math.cos(elevation + spread * up);
        sum[0] += weight * Math.cos(Math.PI * (antennas - 1) * wave);
        sum[1] += weight * Math.sin(Math.PI * (antennas - 1) * wave);
      }
    }
    const entry = firstRow(antennas, spreadDeg, azimuth, elevation).slice(-2);
    sum.forEach((part, i) => expect(entry[i]).toBeCloseTo(part, 11));
  },
);

it("the first row starts as NumPy's does", () => {
  const row = firstRow(3, 15, 0.5, 0.1);
  [1, 0, 0.120266, 0.78424, -0.388749, 0.070427].forEach((part, i) =>
    expect(row[i]).toBeCloseTo(part, 6),
  );
});
