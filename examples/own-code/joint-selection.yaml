# yaml-language-server: $schema=../../schema/sweep.schema.json
# What does choosing APs and powers together gain over powers alone? It needs Octave or MATLAB.
name: joint-selection
aps: [20, 40, 60]
users: 6
antennas: 2
areaKm: 0.5
csi: imperfect
propagation: three-slope
precoder: conjugate
coefficients: per-link
qos: 0.5
sleep: [none, ./joint_selection.m]
clusters: [all, ./joint_selection.m]
scheme: [max-ee, ./joint_selection.m]
together: [sleep, clusters, scheme]
options: { step: 0.15, leastShare: 0.001 }
drops: 30
