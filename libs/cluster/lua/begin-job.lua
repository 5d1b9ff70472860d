--[[
  A worker asks whether a job is still wanted. The first one to do so makes the sweep `running`.

  args.job, args.kernel  the job's id and kernel; a restored Redis may have settled on another
  Returns 1, or 0 after taking the job off the issued ones.
]]
local state, kernel = unpack(redis.call('HMGET', sweep, 'state', 'kernel'))
if kernel ~= args.kernel or (state ~= 'queued' and state ~= 'running') then
  redis.call('HDEL', issued, args.job)
  return 0
end
if state == 'queued' then setState('running') end
return 1
