# SSLSocket: a TLS client over a socket. It carries records between the socket and the backend.
#
# Each step is one that cannot block, and gives :wait_readable or :wait_writable if it would. It
# reads one record at a time and no further, so `IO.select` on the socket still sees the next.
module OpenSSL
  module SSL
    # The methods that an SSLSocket leaves to its socket.
    module SocketForwarder
      %i[fileno addr peeraddr local_address remote_address getsockopt setsockopt fcntl closed?
         close_on_exec? close_on_exec= do_not_reverse_lookup= timeout timeout= wait wait_readable
         wait_writable].each do |name|
        define_method(name) { |*arguments| to_io.public_send(name, *arguments) }
      end
    end

    class SSLSocket
      include Buffering
      include SocketForwarder

      HEADER_SIZE = 5
      RECORD_TYPES = (20..23)
      VERDICTS = {
        7 => "certificate signature failure", 9 => "certificate is not yet valid",
        10 => "certificate has expired", 18 => "self-signed certificate",
        20 => "unable to get local issuer certificate", 26 => "unsuitable certificate purpose",
        62 => "hostname mismatch"
      }.freeze
      private_constant :HEADER_SIZE, :RECORD_TYPES, :VERDICTS

      def self.open(host, port, local_host = nil, local_port = nil, context: nil)
        new(TCPSocket.new(host, port, local_host, local_port), context || SSLContext.new)
      end

      attr_reader :io, :context
      attr_accessor :hostname, :sync_close
      alias to_io io

      Backend.fix_settings(self, session: nil, cert: nil, client_ca: nil, npn_protocol: nil)
      Backend.leave_out(self, *%i[accept accept_nonblock export_keying_material finished_message
                                  peer_finished_message tmp_key])

      def initialize(io, context = SSLContext.new)
        raise TypeError, "wrong argument type #{io.class} (expected File)" unless io.is_a?(IO)

        super()
        context.setup
        @io, @context, @sync_close, @lock = io, context, false, Thread::Mutex.new
        @record, @plain, @outgoing = "".b, "".b, "".b
      end

      def connect = blocking { handshake }
      def connect_nonblock(exception: true) = nonblocking(exception) { handshake }

      def post_connection_check(host)
        certificate = peer_cert or
          raise SSLError, "Peer verification enabled, but no certificate received."
        SSL.verify_certificate_identity(certificate, host) or
          raise SSLError, "hostname \"#{host}\" does not match the server certificate"
      end

      def peer_cert = peer_cert_chain&.first
      def peer_cert_chain = @tls&.certificates&.map { X509::Certificate.new(_1) }
      def verify_result = @tls ? @tls.verdict : X509::V_OK
      def cipher = SUITES.find { _1.number == @tls&.suite }&.description
      def ssl_version = cipher&.at(1) || "TLSv1.3"
      def alpn_protocol = @tls&.protocol
      def session_reused? = false
      def pending = @plain.bytesize
      def state = @tls && !@tls.handshaking? ? "SSLOK" : "PINIT"
      def inspect = "#<#{self.class} #{io.inspect}>"

      def sysread(length, buffer = nil)
        blocking { read_some(length, buffer) } or raise EOFError, "end of file reached"
      end

      def syswrite(data) = blocking { write_some(data) }

      def sysclose
        stop
        io.close if sync_close
        nil
      end

      def close_read = nil

      def close_write
        flush
        stop
      end

      private

      def sysread_nonblock(length, buffer = nil, exception: true)
        data = nonblocking(exception) { read_some(length, buffer) }
        data.nil? && exception ? raise(EOFError, "end of file reached") : data
      end

      def syswrite_nonblock(data, exception: true) = nonblocking(exception) { write_some(data) }

      # A lock that is free can be had even in a signal's handler, where Ruby allows TLS.
      def exclusively(&step)
        return @lock.synchronize(&step) unless (is_taken = @lock.try_lock)

        yield
      ensure
        @lock.unlock if is_taken
      end

      def blocking(&step)
        while (result = exclusively(&step)).is_a?(Symbol)
          io.public_send(result, io.timeout) or
            raise IO::TimeoutError, "Timed out while waiting to become #{result[5..]}!"
        end
        result
      end

      def nonblocking(exception, &step)
        result = exclusively(&step)
        return result unless exception && result.is_a?(Symbol)
        raise SSLErrorWaitReadable, "read would block" if result == :wait_readable

        raise SSLErrorWaitWritable, "write would block"
      end

      def handshake
        @tls ||= context.__send__(:connection, hostname)
        until (delay = send_records) || !@tls.handshaking?
          raise SSLError, "unexpected eof while reading" if @ended

          delay = receive_record and break
        end
        delay || self
      rescue SSLError => error
        raise SSLError, "SSL_connect returned=1 errno=0 peeraddr=#{peer} state=error: " +
                        handshake_fault(error), cause: nil
      end

      def peer
        io.remote_address.inspect_sockaddr
      rescue SystemCallError, NoMethodError
        "(null)"
      end

      def handshake_fault(error)
        return error.message if verify_result.zero? || context.verify_mode == VERIFY_NONE

        "certificate verify failed (#{VERDICTS.fetch(verify_result, error.message)})"
      end

      # Nothing is read or written before the server has been accepted.
      def established
        raise SSLError, "SSL session is not started yet" unless @tls

        handshake.then { _1 unless _1.equal?(self) } if @tls.handshaking?
      end

      def read_some(length, buffer)
        raise ArgumentError, "negative string size (or size too big)" if length.negative?

        delay = established and return delay
        while @plain.empty? && length.positive?
          return if @ended

          delay = receive_record and return delay
        end
        data = @plain.slice!(0, length)
        buffer ? buffer.replace(data) : data
      end

      # As with OpenSSL, a write that had to wait must be tried again with the same data.
      def write_some(data)
        delay = established and return delay
        raise SSLError, "SSL_write: protocol is shutdown" if @stopped

        @accepted ||= @tls.transmit(Backend.string(data).byteslice(0, BLOCK_SIZE))
        send_records || @accepted.tap { @accepted = nil }
      end

      def send_records
        @outgoing << @tls.outgoing
        until @outgoing.empty?
          sent = io.write_nonblock(@outgoing, exception: false)
          return sent if sent.is_a?(Symbol)

          @outgoing = @outgoing.byteslice(sent..)
        end
      end

      def receive_record
        raise SSLError, @fault if @fault

        until (missing = record_size - @record.bytesize).zero?
          piece = io.read_nonblock(missing, exception: false) or return cut_off
          return piece if piece.is_a?(Symbol)

          @record << piece
        end
        record, @record = @record, "".b
        absorb(record)
      end

      def absorb(record)
        plain, @ended = @tls.receive(record)
        @plain << plain
        nil
      rescue SSLError => error
        @fault = error.message
        send_alert
        raise
      end

      # A peer that has gone needs no last word.
      def send_alert
        send_records
      rescue SystemCallError, IOError
        nil
      end

      def record_size
        return HEADER_SIZE if @record.bytesize < HEADER_SIZE
        raise SSLError, "wrong version number" unless RECORD_TYPES.cover?(@record.getbyte(0))

        HEADER_SIZE + @record.unpack1("n", offset: 3)
      end

      # Without the server's goodbye, an attacker may have cut the data short.
      def cut_off
        if context.options.nobits?(OP_IGNORE_UNEXPECTED_EOF)
          raise SSLError, "#{"SSL_read: " unless @tls.handshaking?}unexpected eof while reading"
        end
        @ended = true
        nil
      end

      def stop
        return if @stopped || @tls.nil? || io.closed?

        @stopped = true
        @tls.say_goodbye
        exclusively { send_alert }
        nil
      end
    end
  end
end
