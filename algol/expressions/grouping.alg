# Equal priorities group to the left, powers too. Pass 7 folds all of these.
8 - 3 - 2
2↑3↑2
-2↑2
false ⊃ false ⊃ false
