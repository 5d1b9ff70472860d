# yaml-language-server: $schema=../../schema/sweep.schema.json
# How close does local partial zero-forcing come to local MMSE? It needs Python with NumPy.
name: partial-zf
aps: 20
antennas: [2, 4, 8, 16]
users: 10
pilotSymbols: 7
areaKm: 0.5
csi: imperfect
propagation: umi
precoder: [conjugate, l-mmse, ./partial_zf.py]
processing: local
coefficients: per-link
scheme: fractional
options: { share: 0.95 }
realizations: 200
drops: 50
figure: { y: sumRate }
