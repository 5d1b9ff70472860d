--[[
  Stores ledgers and consumes the job results that went into them, in one step. This is the only
  script that counts a drop.

  args.revision  the sweep's revision when the ledgers were read; nothing happens if it has changed
  args.next      a random new revision, so that a Redis restored from a snapshot never repeats one
  args.ledgers   key, JSON, key, JSON… of the ledgers that changed
  args.groups    { group, done, unneeded, finished } for each group that they are in
  args.added     the drops that this adds; args.found: those of them that were reused
  args.points    the points that get their first drops in that way
  args.jobs      ids of the results to consume
  args.kept      kept drops
  args.errors    [field, JSON] to add; args.mended: fields to remove
  Returns 1, or 0 if the ledgers must be read again.
]]
local SPEED_WINDOW_MS = 20000

if redis.call('HGET', sweep, 'revision') ~= args.revision then return 0 end
redis.call('HSET', sweep, 'revision', args.next)
reopenIfLost()

inChunks('HSET', ledgers, args.ledgers)
redis.call('HINCRBY', sweep, 'done', args.added)
if args.found ~= '0' then
  redis.call('HINCRBY', sweep, 'pointsFound', args.points)
  -- They took no time, and must not count as speed.
  for _, field in ipairs({ 'found', 'sinceDone', 'markDone' }) do
    redis.call('HINCRBY', sweep, field, args.found)
  end
end
for _, change in ipairs(args.groups) do
  local before = redis.call('HGET', unneeded, change.group) or '0'
  if before ~= change.unneeded then
    redis.call('HSET', unneeded, change.group, change.unneeded)
    redis.call('HINCRBY', sweep, 'spared', string.format('%.0f', change.unneeded - before))
  end
  if change.finished then
    redis.call('ZREM', open, change.group)
    redis.call('SREM', blocked, change.group)
  else
    redis.call('ZADD', open, 'XX', change.done, change.group)
  end
end
inChunks('HDEL', inbox, args.jobs)
inChunks('HDEL', issued, args.jobs)
addKept(args.kept)
inChunks('HDEL', errors, args.mended)
for _, report in ipairs(args.errors) do addError(report[1], report[2]) end

-- Speed is measured from the older of two marks, one to two windows back.
local now = nowMs()
local mark = redis.call('HMGET', sweep, 'markMs', 'markDone', 'done')
if mark[1] and now - mark[1] > SPEED_WINDOW_MS then
  redis.call('HSET', sweep, 'sinceMs', mark[1], 'sinceDone', mark[2], 'markMs', now, 'markDone', mark[3])
end
settle()
return 1
