# gier: --from postfix
1 2 3 +
