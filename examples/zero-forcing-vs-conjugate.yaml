# yaml-language-server: $schema=../schema/sweep.schema.json
# Conjugate beamforming rarely reaches 1 bit/s/Hz here, so compare the best rate that all can get.
# Then: cellfree plot DIR --y minRate
name: zero-forcing-vs-conjugate
aps: [20, 40, 60, 100, 140]
precoder: [zero-forcing, conjugate]
scheme: max-min
csi: imperfect
drops: 200
