# gier: --max-memory 64K
procedure p; p
p
