# Naur's first example. Pass 7 needs two working cells for it.
# gier: --set a=1 --set b=2 --set c=3 --set d=4
((a + b)/(c - d))
