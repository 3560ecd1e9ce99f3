# The same two examples as Naur wrote them in inverse Polish form.
# gier: --from postfix --set a=1 --set b=2 --set c=3 --set d=4 --set p=false
a b + c d - /
p ¬ b c > ∧
