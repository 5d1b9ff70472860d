--[[
  Stores ledgers and consumes the job results that went into them, in one step. This is the only
  script that counts a drop.

  args.revision  the sweep's revision when the ledgers were read; nothing happens if it has changed
  args.next      a random new revision, so that a Redis restored from a snapshot never repeats one
  args.networks  { network, ledger, done, added, spared, finished } for each ledger
  args.jobs      ids of the results to consume
  args.kept      [score, JSON] of kept drops
  args.errors    [field, JSON] to add; args.mended: fields to remove
  Returns 1, or 0 if the ledgers must be read again.
]]
local SPEED_WINDOW_MS = 20000

if redis.call('HGET', sweep, 'revision') ~= args.revision then return 0 end
redis.call('HSET', sweep, 'revision', args.next)

for _, change in ipairs(args.networks) do
  redis.call('HSET', ledgers, change.network, change.ledger)
  redis.call('HINCRBY', sweep, 'done', change.added)
  local before = redis.call('HGET', spared, change.network) or '0'
  if before ~= change.spared then
    redis.call('HSET', spared, change.network, change.spared)
    redis.call('HINCRBY', sweep, 'spared', string.format('%.0f', change.spared - before))
  end
  if change.finished then
    redis.call('ZREM', open, change.network)
    redis.call('SREM', blocked, change.network)
  else
    redis.call('ZADD', open, 'XX', change.done, change.network)
  end
end
for _, job in ipairs(args.jobs) do
  redis.call('HDEL', inbox, job)
  redis.call('HDEL', issued, job)
end
for _, kept in ipairs(args.kept) do redis.call('ZADD', drops, kept[1], kept[2]) end
for _, field in ipairs(args.mended) do redis.call('HDEL', errors, field) end
for _, report in ipairs(args.errors) do addError(report[1], report[2]) end

-- Speed is measured from the older of two marks, one to two windows back.
local now = nowMs()
local mark = redis.call('HMGET', sweep, 'markMs', 'markDone', 'done')
if mark[1] and now - mark[1] > SPEED_WINDOW_MS then
  redis.call('HSET', sweep, 'sinceMs', mark[1], 'sinceDone', mark[2], 'markMs', now, 'markDone', mark[3])
end
settle()
return 1
