# A type error
#
# The type stack also finds mistakes, before anything is run. A relation takes two numbers, and
# gives a Boolean: true or false. Here that Boolean becomes an operand of `+`, which needs a
# number. Step to the error. Then take the brackets away, and the priorities will let `+` go out
# first.
#
# stage: pass6
(2 < 3) + 1
