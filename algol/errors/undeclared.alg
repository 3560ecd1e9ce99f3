real width, height;
width := 2; height := 3
widht × height
