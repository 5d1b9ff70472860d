# yaml-language-server: $schema=../schema/sweep.schema.json
# Fewer pilots leave more time for data, and cost estimation quality.
name: shared-pilots
aps: 60
users: 16
pilotSymbols: [2, 4, 8, 12, 16]
csi: imperfect
qos: 0.5
drops: 200
