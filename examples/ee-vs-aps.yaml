# yaml-language-server: $schema=../schema/sweep.schema.json
# Figure 1 of the paper: how many access points are best?
name: ee-vs-aps
aps: [20, 30, 40, 60, 80, 100, 120, 140, 160, 180, 200]
users: 16
qos: 1
csi: [perfect, imperfect]
scheme: [equal-power, max-ee]
drops: 200
