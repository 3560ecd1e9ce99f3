# Recursion
#
# Each call gets a frame: storage for its own parameters and variables. Here `f` calls itself, so
# there are soon four frames of `f`, each with another `n`. Every caller’s operand stack waits in
# its frame, with the `n` that is still to be multiplied. Over steps past a whole call, and Out
# finishes this one.
#
# stage: eval
integer procedure f(n); value n; integer n;
  f := if n = 0 then 1 else n × f(n - 1);
f(3)
