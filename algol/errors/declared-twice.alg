real x; integer x
