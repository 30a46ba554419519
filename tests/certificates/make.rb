# Makes the certificates of tests/tls.rs, which all have the one test key. Run it with CRuby.
require "openssl"

KEY = OpenSSL::PKey::EC.generate("prime256v1")
AUTHORITY = { "basicConstraints" => "CA:TRUE" }.freeze
LOOPBACK = { "subjectAltName" => "DNS:localhost,IP:127.0.0.1" }.freeze

def certify(name, extensions, issuer: name, until_year: 2120)
  certificate = OpenSSL::X509::Certificate.new
  certificate.version = 2
  certificate.serial = name.sum
  certificate.subject = OpenSSL::X509::Name.parse("/O=balas tests/CN=#{name}")
  certificate.issuer = OpenSSL::X509::Name.parse("/O=balas tests/CN=#{issuer}")
  certificate.not_before = Time.utc(2020)
  certificate.not_after = Time.utc(until_year)
  certificate.public_key = KEY
  factory = OpenSSL::X509::ExtensionFactory.new
  extensions.each { |oid, value| certificate.add_extension(factory.create_extension(oid, value)) }
  File.write(File.join(__dir__, "#{name}.pem"), certificate.sign(KEY, "SHA256").to_pem)
end

File.write(File.join(__dir__, "key.pem"), KEY.private_to_pem)
certify("authority", AUTHORITY)
certify("good", LOOPBACK, issuer: "authority")
certify("expired", LOOPBACK, issuer: "authority", until_year: 2021)
certify("wrong_name", { "subjectAltName" => "DNS:other.invalid" }, issuer: "authority")
certify("unknown_signer", LOOPBACK, issuer: "stranger")
certify("self_signed", LOOPBACK.merge(AUTHORITY))
certify("self_signed_expired", LOOPBACK.merge(AUTHORITY), until_year: 2021)
