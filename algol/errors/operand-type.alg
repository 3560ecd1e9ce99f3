real x; Boolean p;
x + p
x ÷ 2
