# yaml-language-server: $schema=../../schema/sweep.schema.json
# How close does a small learned power control come to the optimum? It needs Python with NumPy.
# train.py says how learned_weights.json was made, from drops of another seed than this one.
name: learned
aps: [40, 60, 80, 100]
csi: imperfect
scheme: [equal-power, max-min, ./learned.py]
precoder: conjugate
qos: 0
seed: 1
drops: 100
figure: { y: minRate }
