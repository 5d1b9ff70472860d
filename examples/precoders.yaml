# yaml-language-server: $schema=../schema/sweep.schema.json
# Which precoder is the most energy efficient, with shared pilots, clusters and correlated fading?
name: precoders
aps: [5, 10, 20, 40]
antennas: 4
users: 10
areaKm: 0.5
propagation: umi
noiseFigureDb: 7
angularSpreadDeg: 15
csi: imperfect
pilotSymbols: 5
pilotAssignment: least-interference
clusters: strongest-per-pilot
precoder: [mmse, p-mmse, p-rzf, l-mmse, lp-mmse, conjugate]
scheme: max-ee
qos: 0.5
realizations: 500
drops: 100
