# stdin: plum
def deliver(url, query, json, yaml, header, command, words, pem, token, innocent)
  raise IOError, "bad password: too short for #{url}"
end

word = gets.chomp
deliver("postgres://app:#{word}@db.test/shop", "/in?user=ada&password=#{word}&page=2",
        %({"user":"ada","password":"#{word} \\" x","page":2}), "user: ada\npassword: #{word} x\npage: 2",
        "Authorization: Basic #{word}", "mysql --password=#{word} shop", ["--password", word * 2, "shop"],
        "-----BEGIN PRIVATE KEY-----\n#{word * 3}\n-----END PRIVATE KEY-----", "ghp_#{word * 4}1",
        "http://db.test:80/a@b 'password=' Secret::Box token=+ password: nil")
