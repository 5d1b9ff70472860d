--[[
  Stands before every script that changes a sweep.

  KEYS, in the order of Keys.ofSweep: named below.
  ARGV[1]  the sweep's id
  ARGV[2]  the script's arguments, as a JSON object whose values are strings
]]
local sweep, ledgers, open, blocked, unneeded, errors, drops, all, active, issued, inbox = unpack(KEYS)
local id, args = ARGV[1], cjson.decode(ARGV[2])

local MOST_ERRORS = 50
-- Even, and well below the most values that Lua unpacks.
local CHUNK = 2000

local function inChunks(command, key, values)
  for first = 1, #values, CHUNK do
    redis.call(command, key, unpack(values, first, math.min(#values, first + CHUNK - 1)))
  end
end

-- All have one score, so they are ordered by their text, which starts with their point and drops.
local function addKept(runs)
  for _, run in ipairs(runs) do redis.call('ZADD', drops, 0, run) end
end

local function nowMs()
  local time = redis.call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end

local function getState()
  return redis.call('HGET', sweep, 'state')
end

local function setState(state)
  redis.call('HSET', sweep, 'state', state)
  if state == 'running' then
    local now, done = nowMs(), redis.call('HGET', sweep, 'done')
    redis.call('HSET', sweep, 'sinceMs', now, 'sinceDone', done, 'markMs', now, 'markDone', done)
  end
  redis.call((state == 'queued' or state == 'running') and 'SADD' or 'SREM', active, id)
end

local function forgetJobErrors()
  for _, field in ipairs(redis.call('HKEYS', errors)) do
    if string.sub(field, 1, 4) == 'job:' then redis.call('HDEL', errors, field) end
  end
end

-- A sweep is over when no group is open. That follows from what is stored, never from an event.
local function settle()
  if redis.call('EXISTS', open) == 0 and getState() ~= 'cancelled' then
    setState(redis.call('EXISTS', blocked) == 1 and 'failed' or 'completed')
    if getState() == 'completed' then forgetJobErrors() end
  end
end

local function openAllGroups()
  for group = 0, redis.call('HGET', sweep, 'groups') - 1 do
    redis.call('ZADD', open, 'NX', 0, group)
  end
end

-- A sweep that is not over has an open group, so without one its set was lost. All groups are then
-- opened but the blocked ones, and those whose ledgers are full close again. Returns whether it was.
local function reopenIfLost()
  local state = getState()
  if not state or state == 'completed' or state == 'failed' then return false end
  if redis.call('EXISTS', open) == 1 then return false end
  openAllGroups()
  inChunks('ZREM', open, redis.call('SMEMBERS', blocked))
  return true
end

local function unblock()
  for _, group in ipairs(redis.call('SMEMBERS', blocked)) do
    redis.call('ZADD', open, 'NX', 0, group)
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
