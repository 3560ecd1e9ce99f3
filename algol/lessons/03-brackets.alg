# Brackets
#
# A left bracket has priority 0, lower than any operator, so nothing unstacks it and what lies
# under it is safe. A right bracket has priority 1, and unstacks every operator down to its
# partner. Then both vanish: postfix needs no brackets. When you can foresee each step, try
# Practice.
#
# stage: pass6
2 × (3 + 4 × 5) - 6
