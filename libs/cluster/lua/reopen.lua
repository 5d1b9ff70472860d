--[[
  The feeder found no open group in an active sweep.
]]
if reopenIfLost() then settle() end
