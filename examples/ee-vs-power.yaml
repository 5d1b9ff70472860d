# yaml-language-server: $schema=../schema/sweep.schema.json
# Figure 2 of the paper: does a higher power limit help?
name: ee-vs-power
aps: 100
users: 16
apPowerW: { from: 0.2, to: 2.2, step: 0.2 }
qos: 1
drops: 200
