# yaml-language-server: $schema=../schema/sweep.schema.json
# Many small APs or a few large ones, always with 128 antennas in all.
name: small-vs-large-aps
aps: [4, 8, 16, 32, 64, 128]
antennas: [32, 16, 8, 4, 2, 1]
together: [aps, antennas]
scheme: max-ee
drops: 200
