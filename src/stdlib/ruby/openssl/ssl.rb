# TLS clients: their constants and errors.
require "openssl" unless defined?(OpenSSL::OpenSSLError)

module OpenSSL
  module SSL
    {
      VERIFY_NONE: 0, VERIFY_PEER: 1, VERIFY_FAIL_IF_NO_PEER_CERT: 2, VERIFY_CLIENT_ONCE: 4,
      SSL2_VERSION: 2, SSL3_VERSION: 0x300, TLS1_VERSION: 0x301, TLS1_1_VERSION: 0x302,
      TLS1_2_VERSION: 0x303, TLS1_3_VERSION: 0x304,
      OP_ALL: 0x8000_0850, OP_NO_SSLv2: 0, OP_SINGLE_DH_USE: 0, OP_SINGLE_ECDH_USE: 0
    }.each { |name, value| const_set(name, value) }

    {
      CLEANSE_PLAINTEXT: 1, LEGACY_SERVER_CONNECT: 2, ENABLE_KTLS: 3, TLSEXT_PADDING: 4,
      SAFARI_ECDHE_ECDSA_BUG: 6, IGNORE_UNEXPECTED_EOF: 7, ALLOW_CLIENT_RENEGOTIATION: 8,
      DISABLE_TLSEXT_CA_NAMES: 9, ALLOW_NO_DHE_KEX: 10, DONT_INSERT_EMPTY_FRAGMENTS: 11,
      NO_TICKET: 14, NO_SESSION_RESUMPTION_ON_RENEGOTIATION: 16, NO_COMPRESSION: 17,
      ALLOW_UNSAFE_LEGACY_RENEGOTIATION: 18, NO_ENCRYPT_THEN_MAC: 19, ENABLE_MIDDLEBOX_COMPAT: 20,
      PRIORITIZE_CHACHA: 21, CIPHER_SERVER_PREFERENCE: 22, TLS_ROLLBACK_BUG: 23, NO_ANTI_REPLAY: 24,
      NO_SSLv3: 25, NO_TLSv1: 26, NO_TLSv1_2: 27, NO_TLSv1_1: 28, NO_TLSv1_3: 29,
      NO_RENEGOTIATION: 30, CRYPTOPRO_TLSEXT_BUG: 31
    }.each { |name, bit| const_set("OP_#{name}", 1 << bit) }

    class SSLError < OpenSSLError
    end

    class SSLErrorWaitReadable < SSLError
      include IO::WaitReadable
    end

    class SSLErrorWaitWritable < SSLError
      include IO::WaitWritable
    end

    def self.verify_certificate_identity(certificate, host)
      Backend.names?(certificate.to_der, host)
    end
  end
end

require "openssl/ssl_context"
require "openssl/buffering"
require "openssl/ssl_socket"
