# Certificates that others have made: reading them, and stores of those that are trusted.
require "openssl" unless defined?(OpenSSL::OpenSSLError)

module OpenSSL
  module X509
    DEFAULT_CERT_DIR = "/etc/ssl/certs".freeze
    DEFAULT_CERT_FILE = "/etc/ssl/cert.pem".freeze
    DEFAULT_CERT_DIR_ENV = "SSL_CERT_DIR".freeze
    DEFAULT_CERT_FILE_ENV = "SSL_CERT_FILE".freeze

    {
      V_OK: 0, V_ERR_UNSPECIFIED: 1, V_ERR_UNABLE_TO_GET_ISSUER_CERT: 2,
      V_ERR_CERT_SIGNATURE_FAILURE: 7, V_ERR_CERT_NOT_YET_VALID: 9, V_ERR_CERT_HAS_EXPIRED: 10,
      V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT: 18, V_ERR_SELF_SIGNED_CERT_IN_CHAIN: 19,
      V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY: 20, V_ERR_UNABLE_TO_VERIFY_LEAF_SIGNATURE: 21,
      V_ERR_CERT_REVOKED: 23, V_ERR_INVALID_PURPOSE: 26, V_ERR_CERT_UNTRUSTED: 27,
      V_ERR_CERT_REJECTED: 28, V_ERR_HOSTNAME_MISMATCH: 62, V_ERR_INVALID_CA: 79,
      V_FLAG_CRL_CHECK: 4, V_FLAG_CRL_CHECK_ALL: 8, V_FLAG_X509_STRICT: 32,
      V_FLAG_TRUSTED_FIRST: 0x8000, V_FLAG_PARTIAL_CHAIN: 0x8_0000, V_FLAG_NO_CHECK_TIME: 0x20_0000,
      PURPOSE_SSL_CLIENT: 1, PURPOSE_SSL_SERVER: 2, PURPOSE_ANY: 7
    }.each { |name, value| const_set(name, value) }

    %i[AttributeError CertificateError CRLError ExtensionError NameError RequestError RevokedError
       StoreError].each { |name| const_set(name, Class.new(OpenSSLError)) }

    # Just enough of DER to find a certificate's fields. Verifying does not rely on it.
    module Der
      # Gives `[tag, content]` for each item.
      def self.items(bytes)
        items, at = [], 0
        while at < bytes.bytesize
          tag, length = bytes.unpack("CC", offset: at)
          at += 2
          if length && length > 0x80
            digits = bytes.byteslice(at, length - 0x80)
            at, length = at + length - 0x80, digits.unpack1("H*").to_i(16)
          end
          raise CertificateError, "too long" unless length && at + length <= bytes.bytesize

          items << [tag, bytes.byteslice(at, length)]
          at += length
        end
        items
      end

      def self.contents(bytes) = items(bytes).map(&:last)
    end
    private_constant :Der

    # The subject or the issuer of a certificate.
    class Name
      LABELS = {
        [85, 4, 3] => "CN", [85, 4, 5] => "serialNumber", [85, 4, 6] => "C", [85, 4, 7] => "L",
        [85, 4, 8] => "ST", [85, 4, 10] => "O", [85, 4, 11] => "OU",
        [42, 840, 113_549, 1, 9, 1] => "emailAddress", [9, 2342, 19_200_300, 100, 1, 25] => "DC"
      }.freeze
      RFC2253 = 0x111_0317
      private_constant :LABELS

      Backend.leave_out(singleton_class, :new, :parse, :parse_rfc2253, :parse_openssl)
      Backend.leave_out(self, :add_entry, :cmp, :<=>, :to_der, :hash_old)

      def to_a
        Der.contents(@der).flat_map { Der.contents(_1) }.map do |entry|
          (_, oid), (tag, text) = Der.items(entry)
          [label(oid.unpack("w*")), text, tag]
        end
      end

      def to_s(format = nil)
        return to_a.map { |key, text| "/#{key}=#{text}" }.join unless format

        format == RFC2253 ? to_utf8 : Backend.refuse("OpenSSL::X509::Name#to_s with this format")
      end

      def to_utf8
        entries = to_a.reverse.map { |key, text| "#{key}=#{escaped(text)}" }
        entries.join(",").force_encoding(Encoding::UTF_8)
      end

      def inspect = "#<#{self.class} #{to_utf8}>"
      def ==(other) = other.is_a?(Name) && to_a == other.to_a
      alias eql? ==
      def hash = to_a.hash

      private

      def escaped(text) = text.gsub(/[,+"\\<>;]/n) { "\\#{_1}" }

      def label(numbers)
        LABELS.fetch(numbers) { [*numbers.first.divmod(40), *numbers.drop(1)].join(".") }
      end
    end

    class Certificate
      PEM = /-----BEGIN (?:X509 |TRUSTED )?CERTIFICATE-----(.*?)-----END/mn
      private_constant :PEM

      def self.load_file(path) = load(File.binread(path))

      def self.load(text)
        text = Backend.string(text).b
        found = text.scan(PEM).map { |(encoded)| new(encoded.unpack1("m")) }
        found.empty? ? [new(text)] : found
      end

      def initialize(source = nil)
        Backend.refuse("Making an OpenSSL::X509::Certificate") unless source
        source = source.to_der if source.respond_to?(:to_der)
        source = Backend.string(source.respond_to?(:read) ? source.read : source).b
        @der = source[PEM, 1]&.unpack1("m") || source
        return if @der.start_with?("0\x81".b, "0\x82".b, "0\x83".b) && fields.size >= 6

        raise CertificateError, "PEM_read_bio_X509: no start line (Expecting: CERTIFICATE)"
      end

      def to_der = @der.dup
      def to_pem = "-----BEGIN CERTIFICATE-----\n#{[@der].pack("m48")}-----END CERTIFICATE-----\n"
      alias to_s to_pem

      def ==(other) = other.is_a?(Certificate) && to_der == other.to_der
      def issuer = name_at(2)
      def subject = name_at(4)
      def not_before = time_at(0)
      def not_after = time_at(1)

      def inspect
        "#<#{self.class}: subject=#{subject.inspect}, issuer=#{issuer.inspect}, " \
          "not_before=#{not_before.inspect}, not_after=#{not_after.inspect}>"
      end

      Backend.leave_out(self, *%i[
        serial version public_key extensions signature_algorithm verify check_private_key to_text
        sign add_extension ocsp_uris crl_uris subject= issuer= serial= version= public_key=
        not_before= not_after= extensions=
      ])

      private

      # The signed fields, from the serial number on.
      def fields
        signed = Der.contents(Der.contents(@der).first).first || ""
        Der.items(signed).drop_while { |tag, _| tag == 0xa0 }.map(&:last)
      end

      def name_at(index) = Name.allocate.tap { _1.instance_variable_set(:@der, fields[index]) }

      def time_at(index)
        text = Der.contents(fields[3])[index]
        text = (text < "50" ? "20" : "19") + text if text.size == 13
        Time.utc(*text.unpack("a4a2a2a2a2a2").map(&:to_i))
      end
    end

    class Store
      # Reading the system's roots is slow, so they are kept until their variables change.
      def self.system_roots
        place = ENV.values_at(DEFAULT_CERT_FILE_ENV, DEFAULT_CERT_DIR_ENV)
        @system_roots, @place = Backend.system_roots, place unless @place == place
        @system_roots
      end
      private_class_method :system_roots

      def initialize
        @roots, @has_defaults = [], false
      end

      def set_default_paths
        @has_defaults = true
        nil
      end

      def add_cert(certificate)
        unless certificate.is_a?(Certificate)
          raise TypeError, "wrong argument type #{certificate.class} (expected OpenSSL/X509)"
        end
        @roots += [certificate.to_der]
        self
      end

      def add_file(path)
        Certificate.load_file(path).each { add_cert(_1) }
        self
      rescue SystemCallError, CertificateError => error
        raise StoreError, "X509_LOOKUP_load_file: #{error.message}"
      end

      # As in OpenSSL, only the files that `openssl rehash` has named count.
      def add_path(folder)
        Dir.glob("*.[0-9]", base: folder).grep(/\A\h{8}\.\d\z/) { add_file(File.join(folder, _1)) }
        self
      end

      # Any trusted certificate ends a chain, as these two flags ask.
      def flags=(flags)
        return if (flags & ~(V_FLAG_TRUSTED_FIRST | V_FLAG_PARTIAL_CHAIN)).zero?

        Backend.refuse("OpenSSL::X509::Store#flags= with #{flags}")
      end

      Backend.fix_settings(self, verify_callback: nil, purpose: PURPOSE_SSL_SERVER)
      Backend.leave_out(self, *%i[add_crl time= trust= verify error error_string chain])

      private

      def roots = @has_defaults ? @roots + Store.__send__(:system_roots) : @roots
    end
  end
end
