--[[
  Shows a job's failure. After its last attempt, sets its network aside until a retry.

  args.field, args.report  the error
  args.network             only after the last attempt
]]
if not getState() then return end
if args.network then
  if redis.call('ZREM', open, args.network) == 0 then return end
  redis.call('SADD', blocked, args.network)
  settle()
end
addError(args.field, args.report)
