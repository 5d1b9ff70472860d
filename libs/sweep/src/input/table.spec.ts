import { describe, expect, it } from 'vitest';
import { checkGains, parseGains } from './gains.js';
import { parsePositions } from './positions.js';
import { decodeText } from './text.js';

function gains(content) {
  const values = parseGains(decodeText(Buffer.from(content), 'g.csv'), 'g.csv');
  checkGains(values, 'g.csv');
  return values;
}

describe('gains', () => {
  it.each([
    ['commas', '-101.5,-90\n-110,-95.25\n-80,-120\n'],
    ['commas and spaces', '-101.5, -90\n-110, -95.25\n-80, -120'],
    ['semicolons and decimal commas', '-101,5;-90\r\n-110;-95,25\r\n-80;-120\r\n'],
    ['tabs and decimal commas', '-101,5\t-90\n-110\t-95,25\n-80\t-120'],
    ['spaces and decimal commas', '-101,5 -90,0\n-110,0 -95,25\n-80,0 -120,0'],
    ['quoted decimal commas', '"-101,5","-90"\n"-110","-95,25"\n"-80","-120"'],
    [
      "MATLAB's save -ascii",
      '  -1.0150000e+02  -9.0000000e+01\n  -1.1000000e+02  -9.5250000e+01\n  -8.0000000e+01  -1.2000000e+02\n',
    ],
    [
      "NumPy's savetxt",
      '# u1 u2\n-1.015000000000000000e+02 -9.0e+01\n-1.1e+02 -9.525e+01\n-8.0e+01 -1.2e+02\n',
    ],
    ["pandas' to_csv", ',0,1\n0,-101.5,-90\n1,-110,-95.25\n2,-80,-120\n'],
    [
      'a title, a header, labels and blank rows',
      'Site 4, 2026\n\nAP,user 1,user 2\nAP 1,-101.5,-90\n,,\nAP 2,-110,-95.25\nAP 3,-80,-120\n\n',
    ],
    [
      'labels, with a space after each comma',
      'AP 1, -101.5, -90\nAP 2, -110, -95.25\nAP 3, -80, -120',
    ],
    [
      'remarks and totals',
      'AP,u1,u2,Mean,note\na,-101.5,-90,-95,new\nb,-110,-95.25,-102,\nc,-80,-120,-100,on a roof\nTotal,-291.5,-305.25,,',
    ],
    ['a numbered header', '1,2\n-101.5,-90\n-110,-95.25\n-80,-120'],
    [
      'empty columns, true minus signs and units',
      ';−101,5 dB;−90 dB;\n;−110 dB;−95,25 dB;\n;−80 dB;−120 dB;',
    ],
    [
      "Excel's Unicode text",
      Buffer.from('\uFEFFsep=\t\r\n-101.5\t-90\r\n-110\t-95.25\r\n-80\t-120\r\n', 'utf16le'),
    ],
  ])('are read from %s', (_, content) => {
    expect(gains(content)).toEqual([
      [-101.5, -90],
      [-110, -95.25],
      [-80, -120],
    ]);
  });

  it.each([
    ['1e-10,2e-11\n3e-9,4e-12', /look linear, not dB/],
    ['101,90\n110,95', /path losses/],
    ['-101,-90\n-110,\n-80,-120', /g.csv:2: column 2 is empty/],
    ['NaN,-90\n-110,-95', /g.csv:1: column 1 is "NaN"/],
    ['roof,NaN,NaN\nmast,-110,-95', /g.csv:1: column 2 is "NaN"/],
    ['AP 1,,\nAP 2,-110,-95', /g.csv:1: column 2 is empty/],
    ['-101,-90\n-Inf,-95', /g.csv:2: column 1 is "-Inf"/],
    ['-101,-9O\n-110,-95', /g.csv:1: column 2 must be a number/],
    ['-101 -90\n-110\n-80 -120', /g.csv:2: this row has 1 cells/],
    ['AP1,AP2,AP3\n-101,-90,-80', /transposed/],
    ['', /no numbers/],
    ['PK\x03\x04\0\0', /not text/],
  ])('of %j are refused with the cause', (content, message) =>
    expect(() => gains(content)).toThrow(message),
  );
});

describe('positions', () => {
  it.each([
    '1,2\n300.5,40',
    'x;y\n1;2\n300,5;40',
    'y (m),x (m)\n2,1\n40,300.5',
    'id,x,y\n1,1,2\n2,300.5,40',
    '1,0 2,0\n300,5 40,0',
    '# A 1 km square\n1,2\n300.5,40',
    'x,y,site\n1,2,roof\n300.5,40,mast',
    'name x y z\nroof 1 2 9\nmast 300.5 40 9',
  ])('are read from %j', (text) =>
    expect(parsePositions(text, 'p.csv')).toEqual([
      [1, 2],
      [300.5, 40],
    ]),
  );

  it.each([
    ['lat,lon\n54.58,-5.93', /metres/],
    ['x_km,y_km\n0.1,0.2', /metres/],
    ['Easting (km),Northing (km)\n0.1,0.2', /metres/],
    ['Positions in km\n0.1,0.2', /metres/],
    ['0,1\n10.5,20.0\n', /header of pandas/],
    ['Main roof 10 20\nmast 30 40', /p.csv:2: this row has 3 cells/],
    ['10,20,30,40\n50,60,70,80', /transposed/],
    ['1,200;30\n40;50', /ambiguous/],
  ])('of %j are refused with the cause', (text, message) =>
    expect(() => parsePositions(text, 'p.csv')).toThrow(message),
  );
});
