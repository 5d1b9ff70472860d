--[[
  A worker asks whether a job is still wanted. The first one to do so makes the sweep `running`.

  args.job  the job's id
  Returns 1, or 0 after taking the job off the board.
]]
local state = getState()
if state == 'queued' then
  setState('running')
elseif state ~= 'running' then
  redis.call('HDEL', issued, args.job)
  return 0
end
return 1
