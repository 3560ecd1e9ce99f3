procedure newline(channel); value channel; integer channel; outstring(channel, "\n");

procedure space(channel); value channel; integer channel; outstring(channel, " ");

real procedure fabs(x); value x; real x; fabs := abs(x);
