# options: --backtrace-args --trace=ruby
def sign_in(user, password, *roles, remember: false) = raise("refused")

sign_in("ada", "plum-Tree-7741", :admin, remember: true)
