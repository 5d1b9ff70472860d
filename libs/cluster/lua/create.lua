--[[
  Stores a new sweep, unless its id or its idempotency key already has one.

  KEYS[12]     optional: the idempotency key
  args.fields  the fields of the sweep's hash
  args.state   queued or paused
  args.digest  of the request, to notice a key that is used again for another sweep
  Returns the id of the sweep that answers the request, or nil if the key is another sweep's.
]]
local idempotency = KEYS[12]
local KEY_LIFETIME_S = 7 * 24 * 3600

if getState() then return id end
if idempotency then
  local earlier = redis.call('HMGET', idempotency, 'id', 'digest')
  if earlier[1] and redis.call('ZSCORE', all, earlier[1]) then
    return earlier[2] == args.digest and earlier[1] or nil
  end
  redis.call('HSET', idempotency, 'id', id, 'digest', args.digest)
  redis.call('EXPIRE', idempotency, KEY_LIFETIME_S)
end

for field, value in pairs(args.fields) do redis.call('HSET', sweep, field, value) end
local createdMs = args.fields.createdMs or nowMs()
redis.call('HSET', sweep, 'createdMs', createdMs)
redis.call('ZADD', all, createdMs, id)
openAllGroups()
setState(args.state)
return id
