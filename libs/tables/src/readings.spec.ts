import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { gainsOf, positionsOf } from '../../../test/support/tables.js';

const GAINS = [
  [-101.5, -110],
  [-88, -120.5],
];
const POSITIONS = [
  [1200, 3400],
  [6100, 700],
];

const hasGains = (content) => expect(gainsOf(content).gainsDb).toEqual(GAINS);
const hasPositions = (content) => expect(positionsOf(content).positions).toEqual(POSITIONS);

describe('a unit beside the table', () => {
  it.each(['{"unit":"m","powerUnit":"dBm","gains":[[-101.5,-110],[-88,-120.5]]}'])(
    '%j has the gains',
    hasGains,
  );

  it.each([
    '{"unit":"km","positions":[[1.2,3.4],[6.1,0.7]]}',
    '{"meta":{"units":"km","fc":3},"xy":[[1.2,3.4],[6.1,0.7]]}',
    '{"units":{"x":"km","y":"km","z":"m"},"x":[1.2,6.1],"y":[3.4,0.7]}',
    '{"columns":["x","y"],"data":[[1.2,3.4],[6.1,0.7]],"unit":"km"}',
    '{"description":"Positions in km","xy":[[1.2,3.4],[6.1,0.7]]}',
    '{"unit":"dB","heightUnit":"ft","rateUnit":"Mbit/s","xy":[[1200,3400],[6100,700]]}',
    '{"userUnit":"km","userPositions":[[1.2,3.4],[6.1,0.7]],"apPositions":[[1200,3400],[6100,700]]}',
  ])('%j has the positions', hasPositions);

  it.each([['{"unit":"dBm","gains":[[-101.5,-110],[-88,-120.5]]}', /dBm is a received power/]])(
    '%j is refused as gains',
    (text, message) => expect(() => gainsOf(text)).toThrow(message),
  );

  it.each([
    ['{"unit":"100 m","xy":[[1.2,3.4],[6.1,0.7]]}', /says "100 m"/],
    ['{"unit":"deg","xy":[[1.2,3.4],[6.1,0.7]]}', /degrees/],
  ])('%j is refused as positions', (text, message) =>
    expect(() => positionsOf(text)).toThrow(message),
  );

  it.each([
    [
      'a .mat file',
      'H4sIABbqLGsC//N1DPFxdFIw1TNQ8HUM0U3LzElVCMhJLEnLL8q1UijIL86s0FFwLkpNLElNUcjPs1IIyShVcElNVjAyUTCwtDIxtzIwUjAyMDJjIAMwevryASkHIGYDYg4oDQKsUD4jEDOBaUaGCiDNCcQCQGwMBp/t08BAwoEUcyoxzOF2gJjzzB5kjgGSOSw4zWFhKM3LLBEA8rJzGRgAY3eyXUgBAAA=',
    ],
    [
      'a .npz file',
      'H4sIABbqLGsC/wvwZmbRZYAARYYnp+Zy/IcCVgYRhgq9vIJKRgYBhglQJTB6sl+ob0AkI0MZQ7V6SmpxcpG6lYK6TZqFuo6Celp+UUlRYl58flFKKkjcLTGnOBUoXpyRWJAK5GsY6WjqKNQqUAC4jMHgs30aGEg4BKB4Q3jVzDxkb1QObm9wO0C88cwezRv2l/lh3uAAeqM0L7ME5pMOqKoOvD4JNSLKJ5T6A+iTbKAbcoE4wJuRSZcZNUVNgIY4KwMCNDCCSHD6QtcCij3sWo4DyUqsWoAh1QENDQ4ULX1Ae2DhFuDNygYSZQbCOSC3MoF4AFeXk+UCAwAA',
    ],
  ])('is converted in %s, where x and y have unit = "km"', (_, base64) =>
    hasPositions(gunzipSync(Buffer.from(base64, 'base64'))),
  );
});

describe('numbers above losses', () => {
  it.each([
    '# path loss in dB\nAP,101,102\nAP1,101.5,110\nAP2,88,120.5',
    '# loss\nAP,17,4\nAP1,101.5,110\nAP2,88,120.5',
    'Path loss (dB),1,2\nAP1,101.5,110\nAP2,88,120.5',
    '# loss\nAP\\UE,101,102\nAP1,101.5,110\nAP2,88,120.5',
    '# loss\n,101,102\nAP1,101.5,110\nAP2,88,120.5',
  ])('%j has the gains', hasGains);

  it.each([
    ['# loss\n101,102,103\n101.5,110,95\n88,120.5,99', /g.csv:2: .* may be the ids of users or/],
  ])('%j is refused as gains', (text, message) => expect(() => gainsOf(text)).toThrow(message));
});

describe('coordinates beside gains', () => {
  it.each([
    'AP,x,y,UE1,UE2\nAP1,-120,340,-101.5,-110\nAP2,-610,75,-88,-120.5',
    'AP,x,y,Al,Bo\nAP1,-120,340,-101.5,-110\nAP2,-610,75,-88,-120.5',
    'x (m),y (m),Al,Bo\n-120,-34,-101.5,-110\n-61,-75,-88,-120.5',
    'X,Y\n-101.5,-110\n-88,-120.5',
  ])('%j has the gains', hasGains);

  it.each([
    [
      'x,y,Al,Bo\n-120,-34,-101.5,-110\n-61,-75,-88,-120.5',
      /column "x" may be a user or a coordinate/,
    ],
  ])('%j is refused as gains', (text, message) => expect(() => gainsOf(text)).toThrow(message));
});

describe('a row or column that holds no links', () => {
  it.each([
    'AP,UE1,UE2\nAP1,-101.5,-110\nAP2,-88,-120.5\nNoise,-94,-94',
    'AP,UE1,UE2\nx,10,-20\ny,-40,50\nAP1,-101.5,-110\nAP2,-88,-120.5',
    'AP,UE1,UE2\nx,10,20\ny,40,50\nAP1,-101.5,-110\nAP2,-88,-120.5',
    'Al,Bo,Noise (dB)\n-101.5,-110,-94\n-88,-120.5,-94',
    'Roof,-101.5,-110\nMast,-88,-120.5\nNoise floor,-94,-94',
    '# loss\nAP,UE1,UE2\nheight,2,3\nAP1,101.5,110\nAP2,88,120.5',
    'Power,Side door\n-101.5,-110\n-88,-120.5',
    'Floor 1,-101.5,-110\nFloor 2,-88,-120.5',
  ])('%j has the gains', hasGains);

  it('may as well be a node with a name of its own', () =>
    expect(gainsOf('AP1,-101.5,-110\nAP2,-88,-120.5\nRoof,-99,-98').gainsDb).toHaveLength(3));

  it.each([
    [
      'UE1,UE2,Best,Worst\n-101,-110,-101,-110\n-120,-88,-88,-120',
      /column "Best" may be a user, or/,
    ],
    [
      'AP1,-101.5,-110\nAP2,-88,-120.5\nThreshold,-99,-99',
      /g.csv:3: this row, "Threshold", may be/,
    ],
    ['Al,Bo,Power\n-101,-110,-10\n-88,-120,-10', /column "Power" may be a user, or/],
  ])('%j is refused as gains', (text, message) => expect(() => gainsOf(text)).toThrow(message));
});

describe("MATLAB's printed scale factor", () => {
  it.each([
    [
      'beta =\n\n   1.0e+02 *\n\n   -1.0150   -1.1025\n   -0.8820   -1.2070',
      /g.csv:3: .* scale factor/,
    ],
  ])('%j is refused as gains', (text, message) => expect(() => gainsOf(text)).toThrow(message));

  it.each([
    ['   1.0e+02 *\n\n   1.2050 + 3.4020i\n   6.1000 + 0.7580i', /p.csv:1: .* scale factor/],
    ['   1.0e+03 *\n\n 0.1205 0.3402\n 0.6100 0.0758', /scale factor/],
  ])('%j is refused as positions', (text, message) =>
    expect(() => positionsOf(text)).toThrow(message),
  );
});

describe('a comment between rows', () => {
  it.each([
    '# AP 1\n-101.5,-110\n# AP 2\n-88,-120.5',
    '# floor 1\nap,user,gain\n1,1,-101.5\n1,2,-110\n\n# floor 2\n2,1,-88\n2,2,-120.5',
  ])('%j has the gains', hasGains);

  it.each(['# APs\n1200 3400\n# moved in May\n6100 700', '# APs\n1200 3400\n\n# 5 6\n6100 700'])(
    '%j has the positions',
    hasPositions,
  );

  it.each([
    [
      '# drop 1\n-101.5,-110\n-88,-120.5\n# drop 2\n-101.5,-110\n-88,-120.5',
      /g.csv:4: "# drop 2" may head a second table/,
    ],
    [
      '# drop 1\nAP1,-101.5,-110\nAP2,-88,-120.5\n# drop 2\nAP1,-101.5,-110\nAP2,-88,-120.5',
      /second table/,
    ],
  ])('%j is refused as gains', (text, message) => expect(() => gainsOf(text)).toThrow(message));

  it.each([
    ['# APs\n1 2\n3 4\n\n# Users\n5 6\n7 8', /p.csv:5: "# Users" may head a second table/],
    ['% AP positions\n1,2\n% UE positions\n5,6', /second table/],
    ['x,y\n1,2\n3,4\n# users\n5,6', /second table/],
    ['# before\n1 2\n3 4\n\n# after the move\n5 6\n7 8', /second table/],
  ])('%j is refused as positions', (text, message) =>
    expect(() => positionsOf(text)).toThrow(message),
  );

  it('may head a part of one table, if the labels go on', () =>
    expect(positionsOf('# floor 1\nAP1,1,2\nAP2,3,4\n\n# floor 2\nAP3,5,6').positions).toHaveLength(
      3,
    ));
});

describe('a header of positions', () => {
  it.each([
    'Point,N,E\nP1,3400,1200\nP2,700,6100',
    'Hochwert;Rechtswert\n3400;1200\n700;6100',
    '# N E\n3400 1200\n700 6100',
    'n,E,N\n1,1200,3400\n2,6100,700',
    'n,x,y\n1,1200,3400\n2,6100,700',
    'a,b\n1200,3400\n6100,700',
  ])('%j has the positions', hasPositions);

  it.each([
    ['rho,az\n120,34\n610,75', /"rho" does not sound like x or y/],
    ['range,bearing\n120,34\n610,75', /does not sound like/],
    ['x,z\n120,34\n610,75', /does not sound like/],
    ['N,W\n120,34\n610,75', /does not sound like/],
    ['Hochwert,B\n120,34\n610,75', /y may come before x/],
  ])('%j is refused as positions', (text, message) =>
    expect(() => positionsOf(text)).toThrow(message),
  );
});

describe('a unit in a cell of its own in the header', () => {
  it.each([
    'x,y,(km)\n1.2,3.4\n6.1,0.7',
    'x,y,in km\n1.2,3.4,\n6.1,0.7,',
    'x y km\n1.2 3.4\n6.1 0.7',
    '[km],x,y\nA,1.2,3.4\nB,6.1,0.7',
    'km,x,y\n0.5,1200,3400\n7.5,6100,700',
  ])('%j has the positions', hasPositions);

  it.each([['u1,u2,(dBm)\n-101.5,-110\n-88,-120.5', /dBm is a received power/]])(
    '%j is refused as gains',
    (text, message) => expect(() => gainsOf(text)).toThrow(message),
  );
});

describe('a matrix that says how it lies', () => {
  it.each([
    '# rows: APs, columns: users\n-101.5,-110\n-88,-120.5',
    '# rows APs columns users\n-101.5,-110\n-88,-120.5',
    '# APs x users\n-101.5,-110\n-88,-120.5',
    '# each row has the gains to all users\n-101.5,-110\n-88,-120.5',
    '# first row: users\n-101.5,-110\n-88,-120.5',
    'AP\\UE,1,2\n1,-101.5,-110\n2,-88,-120.5',
    'UE/AP,1,2\nAP1,-101.5,-110\nAP2,-88,-120.5',
    '# first column: APs\nAP1,-101.5,-110\nAP2,-88,-120.5',
  ])('%j has the gains', hasGains);

  it.each([
    ['UE\\AP,1,2\n1,-101.5,-110\n2,-88,-120.5', /transposed/],
    ['# rows: users, columns: APs\n-101.5,-110\n-88,-120.5', /transposed/],
    ['% one row per user\n-101.5,-110\n-88,-120.5', /transposed/],
    ['# gains (APs in columns)\n-101.5,-110\n-88,-120.5', /transposed/],
    ['# users x APs\n-101.5,-110\n-88,-120.5', /transposed/],
  ])('%j is refused as gains', (text, message) => expect(() => gainsOf(text)).toThrow(message));
});

describe('an index beside losses or linear gains', () => {
  it.each([
    '# loss\n,0,1\n0,101.5,110\n1,88,120.5',
    '# loss\n,u1,u2\n4,101.5,110\n9,88,120.5',
    '# loss\n1,101.5,110\n2,88,120.5',
  ])('%j has the gains', hasGains);

  it.each([
    ['# loss\n101,90.5\n102,88\n103,99', /column 1 counts up/],
    ['# linear\n0,1e-9', /every link of user 1 is blocked/],
  ])('%j is refused as gains', (text, message) => expect(() => gainsOf(text)).toThrow(message));

  it('is passed over', () =>
    expect(gainsOf('# linear gains\n,0,1\n0,1e-7,1e-9\n1,1e-8,1e-10').gainsDb.flat()).toEqual(
      [-70, -90, -80, -100].map((gain) => expect.closeTo(gain, 9)),
    ));

  it('is not seen in whole losses', () =>
    expect(gainsOf('# loss\n101,110\n88,120').gainsDb).toEqual([
      [-101, -110],
      [-88, -120],
    ]));
});

describe('Inf', () => {
  it.each([
    ['101,Inf\n88,120', /g.csv:1: column 2 must be a finite number/],
    ['# loss\n101,1e999\n88,120', /must be a finite number/],
  ])('%j is refused as gains', (text, message) => expect(() => gainsOf(text)).toThrow(message));

  it('is a blocked link among losses', () =>
    expect(gainsOf('Path loss (dB)\n101,Inf\n88,120').gainsDb).toEqual([
      [-101, -Infinity],
      [-88, -120],
    ]));
});

describe('an object of objects', () => {
  it.each([
    '{"UE1":{"AP1":-101.5,"AP2":-88},"UE2":{"AP1":-110,"AP2":-120.5}}',
    '{"AP1":{"Al":-101.5,"Bo":-110},"AP2":{"Bo":-120.5,"Al":-88}}',
    '{"u1":{"0":-101.5,"1":-88},"u2":{"0":-110,"1":-120.5}}',
    '{"beta":[[-101.5,-110],[-88,-120.5]],"antennas":{"ap":{"h":9},"ue":{"h":2}}}',
  ])('%j has the gains', hasGains);

  it.each([
    '{"x":{"AP1":1200,"AP2":6100},"y":{"AP1":3400,"AP2":700}}',
    '{"x":{"0":1200,"1":6100},"y":{"0":3400,"1":700}}',
    '{"Roof":{"x":1200,"y":3400},"Mast":{"x":6100,"y":700}}',
    '{"xy":[[1200,3400],[6100,700]],"box":{"from":{"x":0,"y":0},"to":{"x":9,"y":9}}}',
  ])('%j has the positions', hasPositions);

  it.each([
    ['{"0":{"0":-101.5,"1":-88},"1":{"0":-110,"1":-120.5}}', /may be its columns or its rows/],
  ])('%j is refused as gains', (text, message) => expect(() => gainsOf(text)).toThrow(message));

  it('of positions with numbered keys has two columns', () =>
    expect(
      positionsOf('{"0":{"0":5,"1":7,"2":9,"3":2},"1":{"0":6,"1":8,"2":3,"3":4}}').positions,
    ).toEqual([
      [5, 6],
      [7, 8],
      [9, 3],
      [2, 4],
    ]));
});

describe('a known name inside a struct', () => {
  it.each([
    '{"site":{"gainsDb":[[-101.5,-110],[-88,-120.5]],"apPositions":[[1200,3400],[6100,700]]}}',
  ])('%j has the gains', hasGains);

  it.each([
    '{"site":{"gainsDb":[[-101.5,-110],[-88,-120.5]],"apPositions":[[1200,3400],[6100,700]]}}',
  ])('%j has the positions', hasPositions);

  it.each([
    [
      '{"a":{"gains":[[-101.5,-110],[-88,-120.5]]},"b":{"gains":[[-101.5,-110],[-88,-120.5]]}}',
      /name one/,
    ],
  ])('%j is refused as gains', (text, message) => expect(() => gainsOf(text)).toThrow(message));
});
