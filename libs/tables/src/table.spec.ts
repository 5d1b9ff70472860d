import { describe, expect, it } from 'vitest';
import { gainsOf, positionsOf } from '../../../test/support/tables.js';

const gains = (content) => gainsOf(content).gainsDb;
const parsePositions = (content) => positionsOf(content).positions;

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
    [
      'a long table in any order',
      'UE,dist,AP,gain_dB\n2,9,11,-120\n1,9,11,-80\n2,9,2,-95.25\n1,9,2,-110\n1,9,1,-101.5\n2,9,1,-90',
    ],
    ['losses, where the header says so', 'loss 1 (dB),loss 2 (dB)\n101.5,90\n110,95.25\n80,120'],
    ['JSON', '{"fc": 3.5, "beta": [[-101.5, -90], [-110, -95.25], [-80, -120]]}'],
    [
      'a table with coordinates',
      'ap,x,y,u1,u2\n7,1,-2,-101.5,-90\n7,3,4,-110,-95.25\n9,5,6,-80,-120',
    ],
    ['users called Max and Min', 'Max,Min\n-101.5,-90\n-110,-95.25\n-80,-120'],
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

  it('are converted where the file calls them linear', () => {
    const [[strong, blocked], [weak]] = gains('# linear gains\n1e-7,0\n2e-11,1e-9');
    expect([strong, blocked, weak]).toEqual([
      expect.closeTo(-70, 12),
      -Infinity,
      expect.closeTo(-106.9897, 4),
    ]);
  });

  it('that look relative to the noise are taken on request', () =>
    expect(gainsOf('-4,-16\n-14,-6', { absolute: true }).gainsDb).toEqual([
      [-4, -16],
      [-14, -6],
    ]));

  it('come with a line that names all that was passed over', () =>
    expect(
      gainsOf('Site\n,u1,u2,Mean\n0,-90,-80,-85\n# 1,-1,-1\n2,-70,-inf,\nSum,-160,,').reading,
    ).toBe(
      'g.csv: read 2 APs and 2 users ("u1" to "u2"), in dB, with 1 blocked link; passed over a title on line 1, the header, a comment on line 4, "Sum" on line 6, column 1 (an index), column "Mean" (a summary)',
    ));

  it.each([
    ['1e-10,2e-11\n3e-9,4e-12', /look linear, not dB/],
    ['101,90\n110,95', /path losses/],
    ['-101,-90\n-110,\n-80,-120', /g.csv:2: column 2 is empty/],
    ['NaN,-90\n-110,-95', /g.csv:1: column 1 is "NaN"/],
    ['roof,NaN,NaN\nmast,-110,-95', /g.csv:1: column 2 is "NaN"/],
    ['AP 1,,\nAP 2,-110,-95', /g.csv:1: column 2 is empty/],
    ['-101,-90\nInf,-95', /g.csv:2: column 1 must be a finite number/],
    ['-101,-inf\n-90,-inf', /every link of user 2 is blocked/],
    ['u1 (dBm),u2 (dBm)\n-80,-90', /dBm is a received power/],
    ['# RSRP in dBm\n-80,-90', /dBm is a received power/],
    ['{"gainOverNoisedB": [[-50, -60], [-70, -80]]}', /gain over noise; add the noise power/],
    ['-101,5,-90,25\n-110,0,-95,5', /split at decimal commas/],
    ['-100,-112,1\n-110,-95,2', /column 3 has no negative number/],
    ['ap,u1,u2\nAP1,-100,-112\nAP2,-110,-95\nKeskiarvo,-105,-103.5', /may be a node, or computed/],
    ['ap,u1,u2,best\nAP1,-100,-112,-100\nAP2,-110,-95,-95', /may be a user, or computed/],
    [',a,b\nUE1,-100,-112\nUE2,-101,-111', /transposed/],
    ['1,1,-100\n1,2,-101\n2,1,-102\n2,2,-103', /may be the APs or the users/],
    ['ap,user,gain\n1,1,-100\n1,2,-101\n2,1,-102', /AP "2" and user "2" have no row/],
    ['ap,user,gain\n1,1,-100\n1,1,-101', /g.csv:3: .* on line 2 too/],
    ['tx,rx,loss\na,u,100\na,v,101\nb,u,102\nb,v,103', /may be the APs or the users/],
    ['L1,a,u,-100\nL2,a,v,-101\nL3,b,u,-102\nL4,b,v,-103', /may be the APs or the users/],
    ['-77.5,-89.2,dBm\n-70,-80,dBm', /dBm is a received power/],
    ['-100,-112\n-110,-95\nMean,Mean\n-105,-103.5', /g.csv:3: this row, "Mean", may be/],
    ['[-100, -90]', /may be one AP or one user/],
    ['[[-100, null], [-90, -80]]', /is "null".*-inf for a blocked link/],
    ['-100,-90\n'.repeat(12_000), /12,000 rows, and the most is 10,000/],
    ['-101,-9O\n-110,-95', /g.csv:1: column 2 must be a number/],
    ['-101 -90\n-110\n-80 -120', /g.csv:2: this row has 1 cell and/],
    ['AP1,AP2,AP3\n-101,-90,-80', /transposed/],
    ['', /no numbers/],
    ['PK\x03\x04\0\0', /damaged/],
    ['\xd0\xcf\x11\xe0\0\0', /not text/],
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
    'Easting (km),Northing (km)\n0.001,0.002\n0.3005,0.04',
    'Positions in km\n0.001,0.002\n0.3005,0.04',
    'x,y\n[cm],[cm]\n100,200\n30050,4000',
    'Mile End campus\nx,y\n1,2\n300.5,40',
    '% columns: y (m), x (m)\n2 1\n40 300.5',
    'name,x,y\nAP1,1,2\n#AP2,7,7\nAP3,300.5,40\nMax,300.5,40',
    '0.001,0.002,km\n0.3005,0.04,km',
    'x,y,note\n1,2,"mast\n2, north"\n300.5,40,',
    '1 2 # roof\n300.5 40',
    ' (1.0e+00+2.0e+00j)\n (3.005e+02+4.0e+01j)',
    '1 + 2i, 300.5 + 40i',
    '[{"y": 2, "x": 1}, {"y": 40, "x": 300.5}]',
    '{"x": [1, 300.5], "y": [2, 40]}',
    'x,y,site\n1,2,roof\n300.5,40,mast',
    'name x y z\nroof 1 2 9\nmast 300.5 40 9',
  ])('are read from %j', (text) =>
    expect(parsePositions(text)).toEqual([
      [1, 2],
      [300.5, 40],
    ]),
  );

  it.each([
    ['lat,lon\n54.58,-5.93', /degrees.*metres/],
    ['x_px,y_px\n100,200', /says "px"/],
    ['type,x,y\nAP,10,20\nUE,30,40', /both APs and users/],
    ['x (100 m),y (100 m)\n10,20', /another unit of length/],
    ['x_km,y\n0.1,0.2', /may be in metres or in km/],
    ['Positions (heights in ft)\nx,y,z\n10,20,30', /may be in ft or in metres/],
    ['0,20,10\n1,20,10\n2,20,10', /an index, x and y, or x, y and a height/],
    ['# first y then x\n20,10', /y may come before x/],
    ['name,x,y\n#Roof,10,20\nMast,30,40', /a label, or a row that is commented out/],
    ['name,x,y\nroof,,\nmast,30,40', /p.csv:2: column 2 is empty/],
    ['name,x,y\nroof,later,later\nmast,30,40', /p.csv:2: column 2 must be a number/],
    ['name,x,y,note\nA,1,20,"\nB,3,40,"\nC,5,60,x', /p.csv:3: this may be a row of its own/],
    ['name,x,y\nAnna,10,80\nLee,70,20\nMax,70,80', /may be a node, or computed/],
    ['x,10,20\ny,30,40', /transposed/],
    ['x;y\n1.200;300\n40;50', /may be 1.2 or 1200/],
    ['ap_x,ap_y,ue_x,ue_y\n1,2,3,4', /may be x/],
    ['0,1\n10.5,20.0\n', /header of pandas/],
    ['Main roof 10 20\nmast 30 40', /p.csv:2: this row has 3 cells/],
    ['10,20,30,40\n50,60,70,80', /transposed/],
    ['1,200;30\n40;50', /ambiguous/],
    ['15+1e999i\n110.2i', /p.csv:1: column 1 must be a finite number/],
  ])('of %j are refused with the cause', (text, message) =>
    expect(() => parsePositions(text)).toThrow(message),
  );
});
