# yaml-language-server: $schema=../../schema/sweep.schema.json
# How many bits should a converter have? It needs Octave or MATLAB.
name: low-resolution
aps: 20
antennas: 2
users: 8
areaKm: 0.5
propagation: umi
model: ./low_resolution.m
output: [MR, MMSE]
options: { bits: '1:10', joulesPerStep: 1.0e-11 }
realizations: 50
drops: 50
