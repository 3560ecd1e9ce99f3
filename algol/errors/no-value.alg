a × b
