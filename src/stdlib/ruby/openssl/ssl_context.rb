# SSLContext: the settings of a TLS client. One that cannot be honoured raises when it is set.
module OpenSSL
  module SSL
    # The cipher suites that rustls has, by their numbers in the protocol.
    Suite = Struct.new(:number, :name, :version, :bits) do
      def description = [name.dup, version == TLS1_3_VERSION ? "TLSv1.3" : "TLSv1.2", bits, bits]
    end
    SUITES = {
      0x1302 => "TLS_AES_256_GCM_SHA384", 0x1301 => "TLS_AES_128_GCM_SHA256",
      0x1303 => "TLS_CHACHA20_POLY1305_SHA256",
      0xc02c => "ECDHE-ECDSA-AES256-GCM-SHA384", 0xc030 => "ECDHE-RSA-AES256-GCM-SHA384",
      0xc02b => "ECDHE-ECDSA-AES128-GCM-SHA256", 0xc02f => "ECDHE-RSA-AES128-GCM-SHA256",
      0xcca9 => "ECDHE-ECDSA-CHACHA20-POLY1305", 0xcca8 => "ECDHE-RSA-CHACHA20-POLY1305"
    }.map do |number, name|
      version = name.start_with?("TLS_") ? TLS1_3_VERSION : TLS1_2_VERSION
      Suite.new(number, name, version, name.include?("128") ? 128 : 256)
    end.freeze
    private_constant :Suite, :SUITES

    class SSLContext
      DEFAULT_PARAMS = {
        verify_mode: VERIFY_PEER, verify_hostname: true,
        options: OP_ALL & ~OP_DONT_INSERT_EMPTY_FRAGMENTS | OP_NO_COMPRESSION
      }
      DEFAULT_CERT_STORE = X509::Store.new.tap(&:set_default_paths)
      METHODS = %i[TLSv1_2 SSLv23].flat_map { [_1, :"#{_1}_client"] }.freeze

      {
        OFF: 0, CLIENT: 1, SERVER: 2, BOTH: 3, NO_AUTO_CLEAR: 0x80, NO_INTERNAL_LOOKUP: 0x100,
        NO_INTERNAL_STORE: 0x200, NO_INTERNAL: 0x300
      }.each { |name, value| const_set("SESSION_CACHE_#{name}", value) }

      # The options that ask for something that rustls does not do. The rest hold of it anyway.
      REFUSED_OPTIONS = %i[OP_ALLOW_UNSAFE_LEGACY_RENEGOTIATION OP_LEGACY_SERVER_CONNECT
                           OP_ENABLE_KTLS OP_CLEANSE_PLAINTEXT].freeze
      # The words of a cipher list that stand for all of our suites, and for none of them.
      ALL_SUITES = %w[DEFAULT ALL HIGH ECDHE EECDH kEECDH ECDH TLSv1.2].freeze
      NO_SUITES = %w[aNULL eNULL NULL EXP EXPORT LOW MEDIUM DES 3DES RC2 RC4 MD5 PSK SRP DSS ADH
                     AECDH DH DHE EDH IDEA SEED CAMELLIA kRSA RSA SHA SHA1 SSLv2 SSLv3 TLSv1].freeze
      private_constant :REFUSED_OPTIONS, :ALL_SUITES, :NO_SUITES

      attr_accessor :verify_mode, :verify_hostname, :ca_file, :ca_path, :cert_store, :alpn_protocols
      attr_reader :options

      # No session is ever kept or resumed, so these have nothing to act on.
      attr_accessor :timeout, :session_cache_mode, :session_cache_size, :session_new_cb,
                    :session_remove_cb, :session_id_context
      alias ssl_timeout timeout
      alias ssl_timeout= timeout=

      Backend.fix_settings(self, security_level: 2, **%i[
        cert key extra_chain_cert client_ca client_cert_cb verify_callback verify_depth keylog_cb
        servername_cb session_get_cb renegotiation_cb npn_protocols npn_select_cb alpn_select_cb
        tmp_dh tmp_dh_callback ecdh_curves
      ].to_h { [_1, nil] })
      Backend.leave_out(self, *%i[add_certificate enable_fallback_scsv session_add session_remove
                                  session_cache_stats flush_sessions])

      # Unlike OpenSSL's, a new context verifies the server until it is told not to.
      def initialize(version = nil)
        @verify_mode, @verify_hostname, @options = VERIFY_PEER, true, OP_ALL | OP_NO_COMPRESSION
        @suites, @session_cache_mode = SUITES, SESSION_CACHE_OFF
        self.ssl_version = version if version
      end

      def set_params(params = {})
        params = DEFAULT_PARAMS.merge(params)
        self.options |= params.delete(:options) || 0
        params.each { |name, value| public_send(:"#{name}=", value) }
        self.cert_store = DEFAULT_CERT_STORE unless ca_file || ca_path || cert_store
        params
      end

      def options=(options)
        options ||= OP_ALL
        REFUSED_OPTIONS.each do |name|
          Backend.refuse("OpenSSL::SSL::#{name}") if options.anybits?(SSL.const_get(name))
        end
        @options = options
      end

      def min_version=(version)
        @min_version = version_number(version)
      end

      def max_version=(version)
        number = version_number(version)
        Backend.refuse("TLS before version 1.2") if number && number < TLS1_2_VERSION
        @max_version = number
      end

      def ssl_version=(method)
        name = method.to_s.sub(/_(client|server)\z/, "")
        self.min_version = self.max_version = (name.sub("v", "") unless name == "SSLv23")
      end

      def ciphers = @suites.map(&:description)

      def ciphers=(list)
        choose_suites(TLS1_2_VERSION, list)
      end

      def ciphersuites=(list)
        choose_suites(TLS1_3_VERSION, list)
      end

      def setup
        return if @trusted

        freeze
        true
      end

      def freeze
        @trusted ||= trusted_store
        super
      end

      private

      def trusted_store
        return cert_store || DEFAULT_CERT_STORE unless ca_file || ca_path

        store = cert_store&.dup || X509::Store.new
        store.add_file(ca_file) if ca_file
        store.add_path(ca_path) if ca_path
        store
      rescue X509::StoreError => error
        raise SSLError, "SSL_CTX_load_verify_file: #{error.message}"
      end

      def initialize_copy(_) = @trusted = nil

      def connection(host)
        setup
        Backend::Connection.start(
          @trusted.__send__(:roots), @suites.select { allows?(_1.version) }.map(&:number),
          alpn_protocols || [],
          host:, verify: verify_mode != VERIFY_NONE, verify_name: verify_hostname && host
        )
      end

      def allows?(version)
        (@min_version..@max_version).cover?(version) &&
          options.nobits?(version == TLS1_3_VERSION ? OP_NO_TLSv1_3 : OP_NO_TLSv1_2)
      end

      def version_number(version)
        return version&.nonzero? if version.nil? || version.is_a?(Integer)
        return SSL.const_get("#{version}_VERSION") if version.match?(/\A(SSL[23]|TLS1(_[123])?)\z/)

        raise ArgumentError, "unrecognized version #{version.to_s.inspect}"
      end

      # A list may allow suites that we lack, but we must understand all that it forbids.
      def choose_suites(version, list)
        return if list.nil?

        ours, others = SUITES.partition { _1.version == version }
        words = Array(list).map { Array(_1).first }.join(":").split(/[:, ]+/) - ["@STRENGTH"]
        forbidden, allowed = words.partition { _1.start_with?("!", "-", "@") }
        chosen = allowed.flat_map { suites_of(_1, ours) || [] }.uniq
        forbidden.each do |word|
          chosen -= suites_of(word[1..], ours) || Backend.refuse("#{word} in a list of ciphers")
        end
        Backend.refuse("The list of ciphers #{words.join(":")}") if chosen.empty?
        kept = @suites & others
        @suites = version == TLS1_3_VERSION ? chosen + kept : kept + chosen
      end

      def suites_of(word, suites)
        word.split("+").reduce(suites) do |left, part|
          if ALL_SUITES.include?(part) then left
          elsif NO_SUITES.include?(part) then []
          elsif part.match?(/[-_]/) then left.select { _1.name == part }
          elsif part.match?(/\A(AES(128|256|GCM)?|CHACHA20|ECDSA)\z/)
            left.select { _1.name.include?(part.sub("AESGCM", "GCM")) }
          else return
          end
        end
      end
    end
  end
end
