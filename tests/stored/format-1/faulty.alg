integer i
i + true
