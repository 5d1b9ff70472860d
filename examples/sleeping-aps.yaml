# yaml-language-server: $schema=../schema/sweep.schema.json
# How much does the paper's network gain if the APs that it does not need go to sleep?
name: sleeping-aps
aps: [20, 30, 40, 60, 100, 140]
users: 16
qos: 1
csi: imperfect
scheme: max-ee
sleep: [none, weakest, search]
awakeAps: 24
drops: 50
