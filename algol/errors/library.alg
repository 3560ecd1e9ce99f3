begin print(6 × 7); NLCR end
