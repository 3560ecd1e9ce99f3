# Evaluation
#
# Postfix is easy to run, with one stack and no priorities. An operand is put on the stack. An
# operator takes its operands from the top, and leaves its result there. The small text beside
# each value says which part of the formula it is. Change the values below, and step again.
#
# stage: eval
# gier: --set a=7 --set b=3
integer a, b
(a + b) × (a - b)
