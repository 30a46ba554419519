# options: --trace=ruby
def share(total, people) = total / people

share(90, 0)
