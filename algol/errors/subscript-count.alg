array a[1:3, 1:3]
a[2]
