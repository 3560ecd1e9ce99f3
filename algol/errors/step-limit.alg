# gier: --max-steps 100
again: go to again
