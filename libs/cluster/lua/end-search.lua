--[[
  A new sweep has reused what other sweeps know, and may have jobs from now on.
]]
redis.call('HDEL', sweep, 'searching')
