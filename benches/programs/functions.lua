local sqrt, sin, exp, abs, log, floor, s = math.sqrt, math.sin, math.exp, math.abs, math.log, math.floor, 0.0
for i = 1, 2000000 do local x = i / 1000; s = s + sqrt(x) * sin(x) + exp(-x) + abs(log(x)) + floor(x) end
print(s)
