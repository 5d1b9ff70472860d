--[[
  Pauses a sweep of layout v1 that is being moved, so that no server of that release works on it,
  and has that server say why. It stands alone, without the prelude.

  KEYS[1], KEYS[2]  the sweep's hash, and the set of active sweeps
  ARGV[1], ARGV[2]  its id, and the warnings to show from now on
]]
local state, warnings = unpack(redis.call('HMGET', KEYS[1], 'state', 'warnings'))
if not state then return end
redis.call('HSETNX', KEYS[1], 'stateBefore', state)
redis.call('HSETNX', KEYS[1], 'warningsBefore', warnings)
redis.call('HSET', KEYS[1], 'warnings', ARGV[2])
if redis.call('SREM', KEYS[2], ARGV[1]) == 1 then
  redis.call('HSET', KEYS[1], 'state', 'paused', 'stateBefore', state)
end
