# arguments: fast
answer = gets
