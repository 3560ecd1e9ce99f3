area := 3.14 × r²
