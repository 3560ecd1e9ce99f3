fault("no root near", 1.5)
