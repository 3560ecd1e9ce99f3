# A conditional
#
# `if`, `then` and `else` wait on the operator stack as brackets do, and turn into jumps.
# `unless(L1)` jumps to the label `L1` when the condition is false. At the end of the first
# branch, `jump(L2)` passes over the second. In Evaluation, see which symbols are skipped, and
# then give `a` the other sign.
#
# stage: pass6
# gier: --set a=-2
integer a
if a < 0 then -a else a
