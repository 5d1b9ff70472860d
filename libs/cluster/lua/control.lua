--[[
  Pauses, resumes, cancels or retries.

  args.from  the states in which this changes anything
  args.to    the new state
  Returns the state before, or nil if there is no such sweep.
]]
local state = getState()
for _, from in ipairs(args.from) do
  if state == from then
    reopenIfLost()
    if args.to == 'queued' and state ~= 'paused' then unblock() end
    setState(args.to)
    settle()
  end
end
return state
