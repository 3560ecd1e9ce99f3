# The types of the operands choose the operator.
integer i; real x;
i := 7; x := 0.5
i ÷ 2
i / 2
i + x
i↑2
4↑x
i := i × x    # a real is rounded on its way to an integer
i
