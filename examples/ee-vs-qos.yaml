# yaml-language-server: $schema=../schema/sweep.schema.json
# What does a guaranteed rate cost? Each point stops once its mean is known to 1%.
# Then: cellfree plot DIR --y eeWithOutageMbitPerJ
name: ee-vs-qos
aps: 40
qos: { from: 0, to: 6, step: 1 }
scheme: max-ee
precision: 0.01
drops: 2000
