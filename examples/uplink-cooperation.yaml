# yaml-language-server: $schema=../schema/sweep.schema.json
# What does cooperation bring on the uplink? The four levels are small cells, local combiners whose
# outputs are added, the same with the best weights (LSFD), and one centralised combiner.
name: uplink-cooperation
link: uplink
aps: 36
placement: grid
antennas: 4
users: 16
areaKm: 0.6
propagation: umi
noiseFigureDb: 7
angularSpreadDeg: 15
csi: imperfect
pilotSymbols: 8
pilotAssignment: least-interference
clusters: [strongest, all, all, all]
combiner: [l-mmse, l-mmse, l-mmse, mmse]
lsfd: [none, none, optimal, optimal]
together: [clusters, precoder, lsfd]
scheme: equal-power
qos: 0
realizations: 500
drops: 50
rateCdf: true
figure:
  y: rateCdf
  names: { strongest: small cells, all: all APs, none: added, optimal: LSFD }
