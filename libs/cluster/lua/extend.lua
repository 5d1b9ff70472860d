--[[
  Gives a sweep a new goal. Every group is opened, and those that need nothing close again.

  args.oldDrops, args.oldPrecision  the goal that the new one was checked against
  args.drops, args.precision        the new goal
  args.next                         a new revision, which voids ledgers judged by the old goal
  Returns 1, or 0 if the goal has changed since it was read.
]]
local goal = redis.call('HMGET', sweep, 'drops', 'precision')
if goal[1] ~= args.oldDrops or goal[2] ~= args.oldPrecision then return 0 end
redis.call('HSET', sweep, 'drops', args.drops, 'precision', args.precision, 'revision', args.next, 'spared', 0)
redis.call('DEL', unneeded)
unblock()
openAllGroups()
local state = getState()
if state ~= 'paused' and state ~= 'running' then setState('queued') end
return 1
