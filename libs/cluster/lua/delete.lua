--[[
  Removes a sweep. Workers and the aggregator discard its jobs as they meet them.

  Returns 1, or 0 if there was no such sweep.
]]
redis.call('UNLINK', sweep, ledgers, open, blocked, unneeded, errors, drops)
redis.call('SREM', active, id)
return redis.call('ZREM', all, id)
