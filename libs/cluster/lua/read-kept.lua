--[[
  Reads runs of kept drops, in their order, until it has enough bytes. It stands alone.

  KEYS[1]           the kept drops of a sweep
  ARGV[1]           the bytes that are enough
  ARGV[2], ARGV[3]  the bounds, as ZRANGEBYLEX takes them
  Returns the runs. If they are fewer bytes than enough, there are no more.
]]
local runs, room, after = {}, tonumber(ARGV[1]), ARGV[2]
while room > 0 do
  local run = redis.call('ZRANGEBYLEX', KEYS[1], after, ARGV[3], 'LIMIT', 0, 1)[1]
  if not run then break end
  runs[#runs + 1] = run
  room = room - #run
  -- "!" sorts just after the space that ends the run's point and drops.
  after = '(' .. string.sub(run, 1, string.find(run, '[', 1, true) - 2) .. '!'
end
return runs
