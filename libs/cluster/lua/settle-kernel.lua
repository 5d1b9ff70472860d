--[[
  Replaces `auto` by a kernel, once.

  args.kernel
]]
if redis.call('HGET', sweep, 'kernel') == 'auto' then
  redis.call('HSET', sweep, 'kernel', args.kernel)
end
