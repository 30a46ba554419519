# options: --trace=ruby
raise IOError, "cannot reach postgres://app:hunter2@db.test/shop\npassword: open sesame\nretry later"
