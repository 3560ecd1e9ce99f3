procedure show(x); value x; outreal(1, x)
