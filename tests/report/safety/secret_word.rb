def test_login(test, password) = test.fetch(password, "redis://:hunter@db") + test_user

test_login({ latest: "test_run" }, "test")
