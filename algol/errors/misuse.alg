integer procedure half(n); half := n ÷ 2
half(7)
half(7.0)
