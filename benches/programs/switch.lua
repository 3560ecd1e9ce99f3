local state, total = 1, 0
for _ = 1, 8000000 do
  if state == 1 then total, state = total + 1, 2
  elseif state == 2 then total, state = total + 2, 3
  else total, state = total + 5, 1 end
end
print(total)
