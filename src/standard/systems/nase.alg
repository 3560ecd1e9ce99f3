real procedure PI; PI := 3.141592653589793;

procedure write(s); string s; outstring(1, s);
