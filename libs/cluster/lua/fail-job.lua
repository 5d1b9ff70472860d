--[[
  Shows a job's failure. After its last attempt, sets its group aside until a retry.

  args.field, args.report  the error
  args.group             only after the last attempt
]]
if not getState() then return end
if args.group then
  if redis.call('ZREM', open, args.group) == 0 then return end
  redis.call('SADD', blocked, args.group)
  settle()
end
addError(args.field, args.report)
