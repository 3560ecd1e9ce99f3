array a[1:3]
a + 1
