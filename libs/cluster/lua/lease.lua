--[[
  Takes, renews or gives up a lease. It stands alone, without the prelude.

  KEYS[1]  the lease
  ARGV[1]  who asks
  ARGV[2]  for how many milliseconds; 0 gives it up
  Returns 1 if it was free or the caller's.
]]
local holder = redis.call('GET', KEYS[1])
if holder and holder ~= ARGV[1] then return 0 end
if ARGV[2] == '0' then
  redis.call('DEL', KEYS[1])
else
  redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
end
return 1
