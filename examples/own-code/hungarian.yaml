# yaml-language-server: $schema=../../schema/sweep.schema.json
# Do pilots by the Hungarian method help the weakest user? It needs Python with NumPy and SciPy.
name: hungarian
aps: 50
users: 20
pilotSymbols: [4, 6, 8, 10]
csi: imperfect
propagation: three-slope
precoder: conjugate
scheme: max-min
qos: 0
pilotAssignment: [random, greedy, ./hungarian.py]
drops: 200
figure: { y: minRate }
