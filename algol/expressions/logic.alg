# Naur's example of type checking: the last bracket unstacks two operators.
Boolean a; integer b; real c;
a := false; b := 2; c := 3
(¬a ∧ b > c)
