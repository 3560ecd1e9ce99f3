local function ack(m, n)
  if m == 0 then return n + 1 elseif n == 0 then return ack(m - 1, 1) else return ack(m - 1, ack(m, n - 1)) end
end
local total = 0
for _ = 1, 4 do total = total + ack(3, 8) end
print(total)
