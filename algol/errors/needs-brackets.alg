a × -b
