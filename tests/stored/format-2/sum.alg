# gier: --keep trace,output --set a=1.5
a + 2 × a
