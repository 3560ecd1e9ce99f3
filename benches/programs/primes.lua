local count = 0
for n = 2, 400000 do
  local prime, d = true, 2
  while prime and d * d <= n do if n % d == 0 then prime = false end; d = d + 1 end
  if prime then count = count + 1 end
end
print(count)
