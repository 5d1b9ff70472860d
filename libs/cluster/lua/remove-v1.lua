--[[
  Removes a sweep of layout v1, unless it has changed since it was moved. It stands alone.

  KEYS[1]   the list of sweeps
  KEYS[2…]  the sweep's hash, then its other keys
  ARGV[1]   its id
]]
local now = redis.call('HMGET', KEYS[2], 'moved', 'done', 'drops', 'precision')
if now[2] and now[1] ~= table.concat(now, ' ', 2) then return end
redis.call('UNLINK', unpack(KEYS, 2))
redis.call('ZREM', KEYS[1], ARGV[1])
