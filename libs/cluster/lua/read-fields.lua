--[[
  Reads fields of a hash, in their order, until it has enough bytes. It stands alone.

  KEYS[1]   the hash
  ARGV[1]   the bytes that are enough
  ARGV[2…]  the fields
  Returns a value, or nil, for each field that it came to: at least one.
]]
local values, room = {}, tonumber(ARGV[1])
for i = 2, #ARGV do
  local value = redis.call('HGET', KEYS[1], ARGV[i])
  values[i - 1] = value
  room = room - (value and #value or 0)
  if room <= 0 then break end
end
return values
