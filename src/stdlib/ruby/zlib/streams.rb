# Zlib's streams. Each keeps the input that zlib has not taken and the output that nobody has.
module Zlib
  class ZStream
    # The size of the pieces that a block is given.
    CHUNK = 16_384
    ROOM = 131_072
    OK, STREAM_END, NEED_DICT, BUF_ERROR = 0, 1, 2, -5
    FAILURES = {
      NEED_DICT => [NeedDict, "need dictionary"], -2 => [StreamError, "stream error"],
      -3 => [DataError, "data error"], -4 => [MemError, "insufficient memory"],
      BUF_ERROR => [BufError, "buffer error"], -6 => [VersionError, "incompatible version"]
    }.freeze
    private_constant :CHUNK, :ROOM, :OK, :STREAM_END, :NEED_DICT, :BUF_ERROR, :FAILURES

    def inspect = Kernel.instance_method(:to_s).bind_call(self)
    def total_in = engine.figures[0]
    def total_out = engine.figures[1]
    def adler = engine.figures[2]
    def data_type = engine.figures[3]
    def avail_in = engine && @input.bytesize
    def avail_out = engine && @avail_out

    # Output grows as it is needed, so this is only a figure.
    def avail_out=(size)
      @avail_out = engine && Integer(size)
    end

    def finished? = engine && @finished
    alias stream_end? finished?

    def closed? = @engine.nil?
    alias ended? closed?

    def close
      engine.release
      @engine = nil
    end
    alias end close

    def reset
      check(engine.reset)
      start(engine)
      nil
    end

    def finish(&block)
      run("", FINISH, &block)
      take_output(&block)
    end

    def flush_next_in
      input, @input = @input, "".b
      input
    end

    def flush_next_out(&block) = take_output(&block)

    private

    def engine = @engine || raise(Error, "stream is not ready")

    def start(made)
      check(made) if made.is_a?(Integer)
      @engine, @input, @output, @finished, @avail_out = made, "".b, "".b, false, 0
    end

    def initialize_copy(_)
      copy = engine.copy
      check(copy) if copy.is_a?(Integer)
      @engine, @input, @output, @running = copy, @input.dup, @output.dup, false
    end

    def check(status)
      return if status == OK || status == STREAM_END

      type, message = FAILURES.fetch(status) { [Error, "unknown zlib error #{status}"] }
      raise type, @engine&.figures&.last || message
    end

    # Feeds zlib until it wants more input. A block gets each whole chunk of output on the way.
    def run(data, flush, &block)
      raise InProgressError, "zlib stream is in progress" if engine && @running

      input = @input.empty? ? data.b : @input << data.b
      position = 0
      begin
        @running = true
        until @finished
          yield @output.slice!(0, CHUNK) while block && @output.bytesize >= CHUNK
          room = block ? CHUNK - @output.bytesize : room_for(input)
          status, taken, output = engine.step(input, position, flush, room)
          position += taken
          @output.empty? ? @output = output : @output << output
          @finished = status == STREAM_END
          next if status == NEED_DICT && use_known_dictionary

          check(status) unless status == BUF_ERROR
          next if @finished || output.bytesize == room
          next if position < input.bytesize && status == OK

          check(BUF_ERROR) if flush == FINISH && status == BUF_ERROR
          break unless flush == FINISH
        end
      ensure
        @running = false
        @input = input.byteslice(position..)
      end
    end

    def room_for(input) = (@output.bytesize + input.bytesize).clamp(1024, ROOM)
    def use_known_dictionary = false

    # With a block, less than a chunk is held back until the stream ends.
    def take_output
      return if block_given? && !finished?

      output, @output = engine && @output, "".b
      return output unless block_given?

      yield output
      nil
    end
  end

  class Deflate < ZStream
    def self.deflate(data, level = nil, &block)
      stream = new(level)
      stream.deflate(Engine.string(data), FINISH, &block)
    ensure
      stream&.close
    end

    def initialize(level = nil, window_bits = nil, memory = nil, strategy = nil)
      start(Engine.deflating(level || DEFAULT_COMPRESSION, window_bits || MAX_WBITS,
                             memory || DEF_MEM_LEVEL, strategy || DEFAULT_STRATEGY))
    end

    def deflate(data, flush = nil, &block)
      feed(data, flush || NO_FLUSH, &block)
      take_output(&block)
    end

    def <<(data)
      feed(data, NO_FLUSH)
      self
    end

    def flush(mode = nil, &block) = deflate("", mode || SYNC_FLUSH, &block)

    def params(level, strategy)
      status, _, output = engine.tune(level || DEFAULT_COMPRESSION, strategy || DEFAULT_STRATEGY)
      @output << output
      check(status)
    end

    def set_dictionary(words)
      check(engine.dictionary(words))
      words
    end

    private

    def feed(data, flush, &block)
      return run("", FINISH, &block) if data.nil?

      data = Engine.string(data)
      raise StreamError, "stream error" if finished? && !data.empty?

      run(data, flush, &block) unless data.empty? && flush == NO_FLUSH
    end
  end

  class Inflate < ZStream
    def self.inflate(data, &block)
      stream = new
      stream.__send__(:run, Engine.string(data), FINISH, &block)
      stream.flush_next_out(&block)
    ensure
      stream&.close
    end

    def initialize(window_bits = nil)
      @dictionaries = {}
      start(Engine.inflating(window_bits || MAX_WBITS))
    end

    # What follows the end of the compressed data passes through unchanged, and `finish` gives it.
    def inflate(data, buffer: nil, &block)
      buffer &&= String.try_convert(buffer) || raise(TypeError, "buffer keyword must be a string")
      if finished? && data
        @output << Engine.string(data).b
        output = "".b
      else
        run(data.nil? ? "" : Engine.string(data), data.nil? ? FINISH : SYNC_FLUSH, &block)
        output = take_output(&block)
        pass_through
      end
      buffer && output ? buffer.replace(output) : output
    end

    def <<(data)
      run(data.nil? ? "" : Engine.string(data), data.nil? ? FINISH : SYNC_FLUSH)
      pass_through
      self
    end

    def set_dictionary(words)
      check(engine.dictionary(words))
      self << "" unless @input.empty?
      words
    end

    def add_dictionary(words)
      @dictionaries[Zlib.adler32(words)] = words
      nil
    end

    def sync(data)
      @input << Engine.string(data).b
      until @input.empty?
        status, taken, = engine.resynchronize(@input)
        @input = @input.byteslice(taken..)
        return true if status == OK
        break if taken.zero?
      end
      false
    end

    def sync_point?
      raise NotImplementedError, "Zlib::Inflate#sync_point? is not supported by balas"
    end

    private

    def pass_through = (@output << flush_next_in if @finished)

    def use_known_dictionary
      words = @dictionaries[adler]
      words && engine.dictionary(words) == OK
    end
  end
end
