procedure prints(s); string s; outstring(1, s);

procedure printsln(s); string s; begin outstring(1, s); outstring(1, "\n") end;

procedure printnln(x); begin printn(x); outstring(1, "\n") end;
