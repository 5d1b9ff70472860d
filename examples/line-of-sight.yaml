# yaml-language-server: $schema=../schema/sweep.schema.json
# How does a line of sight change the rates, in each direction? Two users share each pilot.
name: line-of-sight
link: [downlink, uplink]
riceFactorDb: [-20, -10, -5, 0, 5, 10, 20]
aps: 20
antennas: 4
users: 10
areaKm: 0.5
propagation: umi
noiseFigureDb: 7
csi: imperfect
pilotSymbols: 5
pilotAssignment: least-interference
clusters: strongest-per-pilot
precoder: [p-mmse, lp-mmse, conjugate]
scheme: fractional
qos: 0
realizations: 500
drops: 50
figure:
  x: riceFactorDb
  y: sumRate
