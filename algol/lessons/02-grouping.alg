# Grouping
#
# Here all three operators have the same priority. Each one unstacks the one before it, so equals
# group to the left: the value is `((20 - 8) - 4) + 1`, which is 9. Algol does the same with
# powers: try `2↑3↑2`, which is 64. Most textbooks group powers to the right. To see that, write
# `2^3^2` and choose their operators below.
#
# stage: pass6
20 - 8 - 4 + 1
