# A loop
#
# Statements become postfix too. `:=` is an operator of low priority, and `@s` is the place of
# `s`, not its value. A `for` statement is a test, its body, and a jump back. Press Play, and
# watch the yellow mark go round the Polish string while `i` and `s` change in the frame.
#
# stage: eval
integer i, s
s := 0
for i := 1 step 1 until 3 do s := s + i
s
