password = +"hunter2abc"; password << "9x"; left = {}[:a]
api_key = String.new('k3y'); api_key.clear; left.nope
