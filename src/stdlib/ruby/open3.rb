# Open3: child processes and pipelines with their standard streams at hand.
module Open3
  VERSION = "0.2.1"

  # The work behind Open3's functions, kept out of the classes that include it.
  module Plumbing
    module_function

    def split_options(args)
      args.last.is_a?(Hash) ? [args[0..-2], args.last.dup] : [args, {}]
    end

    # Yields spawn options with a pipe on each of `streams`. Gives our ends and the block's value.
    def connect(streams, options)
      pipes = streams.to_h { |stream| [stream, stream == :in ? IO.pipe.reverse : IO.pipe] }
      ours = pipes.values.map(&:first)
      pipes[:in]&.first&.sync = true
      started = [*ours, yield(options.merge(pipes.transform_values(&:last)))]
    ensure
      pipes&.each_value { |(_, theirs)| theirs.close }
      ours&.each(&:close) unless started
    end

    def popen(streams, args, &block)
      command, options = split_options(args)
      handles = connect(streams, options) do |redirects|
        Process.detach(Process.spawn(*command, redirects))
      end
      lend(handles, &block)
    end

    def pipeline(streams, args, &block)
      commands, options = split_options(args)
      raise ArgumentError, "no commands" if commands.empty?
      lend(connect(streams, options) { |redirects| chain(commands, redirects) }, &block)
    end

    def chain(commands, redirects)
      links = Array.new(commands.size - 1) { IO.pipe }
      inputs = [redirects[:in], *links.map(&:first)]
      outputs = [*links.map(&:last), redirects[:out]]
      commands.zip(inputs, outputs).map do |command, input, output|
        command, own = split_options(command.is_a?(Array) ? command : [command])
        options = redirects.except(:in, :out).merge({ in: input, out: output }.compact, own)
        Process.detach(Process.spawn(*command, options))
      end
    ensure
      links&.each { |pipe| pipe.each(&:close) }
    end

    def lend(handles)
      return handles unless block_given?

      begin
        yield(*handles)
      ensure
        *pipes, waiters = handles
        pipes.each(&:close)
        [*waiters].each(&:join)
      end
    end

    # Each output has a reader of its own, or a child that filled one pipe would wait for ever.
    def capture(streams, args)
      command, options = split_options(args)
      data, binary = options.delete(:stdin_data), options.delete(:binmode)
      popen(streams, [*command, options]) do |input, *outputs, waiter|
        [input, *outputs].each(&:binmode) if binary
        readers = outputs.map { |output| Thread.new { output.read } }
        feed(input, data)
        [*readers.map(&:value), waiter.value]
      end
    end

    def feed(input, data)
      data.respond_to?(:readpartial) ? IO.copy_stream(data, input) : input.write(data)
    rescue Errno::EPIPE
      # A child is free not to read its input.
    ensure
      input.close
    end
  end
  private_constant :Plumbing

  module_function

  def popen3(*args, &block) = Plumbing.popen(%i[in out err], args, &block)
  def popen2(*args, &block) = Plumbing.popen(%i[in out], args, &block)
  def popen2e(*args, &block) = Plumbing.popen([:in, %i[out err]], args, &block)

  def capture3(*args) = Plumbing.capture(%i[in out err], args)
  def capture2(*args) = Plumbing.capture(%i[in out], args)
  def capture2e(*args) = Plumbing.capture([:in, %i[out err]], args)

  def pipeline_rw(*args, &block) = Plumbing.pipeline(%i[in out], args, &block)
  def pipeline_r(*args, &block) = Plumbing.pipeline(%i[out], args, &block)
  def pipeline_w(*args, &block) = Plumbing.pipeline(%i[in], args, &block)

  def pipeline_start(*args, &block)
    block ? Plumbing.pipeline([], args, &block) : Plumbing.pipeline([], args).first
  end

  def pipeline(*args)
    Plumbing.pipeline([], args) { |waiters| waiters.map(&:value) }
  end
end
