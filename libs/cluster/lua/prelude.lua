--[[
  Stands before every script that changes a sweep.

  KEYS, in the order of Keys.ofSweep: named below.
  ARGV[1]  the sweep's id
  ARGV[2]  the script's arguments, as a JSON object whose values are strings
]]
local sweep, ledgers, open, blocked, spared, errors, drops, all, active, issued, inbox = unpack(KEYS)
local id, args = ARGV[1], cjson.decode(ARGV[2])

local MOST_ERRORS = 50

local function nowMs()
  local time = redis.call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end

local function getState()
  return redis.call('HGET', sweep, 'state')
end

local function setState(state)
  redis.call('HSET', sweep, 'state', state)
  redis.call((state == 'queued' or state == 'running') and 'SADD' or 'SREM', active, id)
end

local function forgetJobErrors()
  for _, field in ipairs(redis.call('HKEYS', errors)) do
    if string.sub(field, 1, 4) == 'job:' then redis.call('HDEL', errors, field) end
  end
end

-- A sweep is over when no network is open. That follows from what is stored, never from an event.
local function settle()
  if redis.call('EXISTS', open) == 0 and getState() ~= 'cancelled' then
    setState(redis.call('EXISTS', blocked) == 1 and 'failed' or 'completed')
    if getState() == 'completed' then forgetJobErrors() end
  end
end

local function openAllNetworks()
  for network = 0, redis.call('HGET', sweep, 'networks') - 1 do
    redis.call('ZADD', open, 'NX', 0, network)
  end
end

local function unblock()
  for _, network in ipairs(redis.call('SMEMBERS', blocked)) do
    redis.call('ZADD', open, 'NX', 0, network)
  end
  redis.call('DEL', blocked)
  forgetJobErrors()
end

-- Failed drops cannot crowd out failed jobs, which need someone to act.
local function addError(field, report)
  local room = string.sub(field, 1, 4) == 'job:' and 2 * MOST_ERRORS or MOST_ERRORS
  if redis.call('HLEN', errors) < room or redis.call('HEXISTS', errors, field) == 1 then
    redis.call('HSET', errors, field, report)
  end
end
