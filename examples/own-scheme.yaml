# yaml-language-server: $schema=../schema/sweep.schema.json
# How close do two schemes of my own come to the optimum? It needs Python with NumPy and SciPy.
name: own-scheme
aps: [40, 60, 80, 100]
csi: imperfect
scheme: [max-ee, ./schemes/heuristic.py, ./schemes/least_power.py]
options: { exponent: -0.5 }
drops: 100
