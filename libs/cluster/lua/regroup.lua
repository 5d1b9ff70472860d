--[[
  Opens every group, after a release has changed which points share their jobs. Ledgers belong to
  points, so nothing else changes, and groups that need nothing close again.

  args.grouping, args.groups  the digest of the new groups, and their number
  args.next                   a new revision, which voids what was judged by the old groups
]]
if not getState() then return end
redis.call('HSET', sweep, 'grouping', args.grouping, 'groups', args.groups, 'revision', args.next, 'spared', 0)
redis.call('DEL', open, blocked, unneeded)
openAllGroups()
