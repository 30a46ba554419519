# Loading gives no warning of a circular require.
def Warning.warn(message, **) = puts(message)
$VERBOSE = true
require "openssl"
p [OpenSSL::Cipher, OpenSSL::Digest, OpenSSL::HMAC, OpenSSL::KDF, OpenSSL::SSL, OpenSSL::X509].size
#=> 6
