--[[
  Stands before the checks of the ACL that scripts.ts writes. It fails in the words of Redis itself.
]]
local function mustAllow(command, ...)
  if not redis.acl_check_cmd(command, ...) then
    error({ err = "NOPERM this user has no permissions to run the '" .. command .. "' command" })
  end
end
