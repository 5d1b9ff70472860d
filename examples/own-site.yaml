# yaml-language-server: $schema=../schema/sweep.schema.json
# Your own APs, with users at random in the same 400 m square.
# Then: cellfree plot DIR --y rateCdf
name: own-site
apPositions: own-site-aps.csv
users: 6
areaKm: 0.4
wrapAround: false
propagation: umi
csi: imperfect
scheme: [equal-power, max-ee, max-min]
keepDrops: true
drops: 200
