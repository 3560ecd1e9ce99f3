begin outinteger(1, 5                                                   00000100
) end                                                                   00000200
