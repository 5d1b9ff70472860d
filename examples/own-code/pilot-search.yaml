# yaml-language-server: $schema=../../schema/sweep.schema.json
# How much sum rate does a search over pilots gain? It needs Python with NumPy.
name: pilot-search
aps: 50
users: 20
pilotSymbols: [4, 6, 8, 10]
csi: imperfect
propagation: three-slope
precoder: conjugate
scheme: equal-power
qos: 0
pilotAssignment: [random, greedy, ./pilot_search.py]
options: { rounds: 2 }
drops: 50
figure: { y: sumRate }
