begin real scale;
  outreal(1, 4 × scale)
end
