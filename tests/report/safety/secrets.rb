API_KEY = "sk-live-0042"
Login = Struct.new(:user, :password)

def call(url, headers, login, token) = raise(IOError, "cannot reach #{url}")

call("https://example.com/?key=#{API_KEY}", { "Authorization" => "Bearer abc" }, Login.new("ada", "hunter2"), "+")
