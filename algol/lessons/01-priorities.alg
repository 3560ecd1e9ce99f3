# Priorities
#
# A compiler reads a formula once, from left to right, and rewrites it so that each operator
# follows its operands: postfix, which Naur calls inverse Polish form. Operands go straight out.
# An operator waits on a stack, but first it unstacks those whose priority is as high as its own,
# or higher. Press Next, and watch `×` wait on top of `+`, until `-` sends both out.
#
# stage: pass6
2 + 3 × 4 - 5
