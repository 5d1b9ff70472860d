--[[
  Stores kept drops ahead of the ledgers that will count them.

  args.kept
]]
if getState() then addKept(args.kept) end
