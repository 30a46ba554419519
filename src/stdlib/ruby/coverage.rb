# How often each line, branch and method has run. `coverage.rs` hands over the counts.
module Coverage
  MODES = %i[lines branches methods oneshot_lines eval].freeze
  private_constant :MODES

  @state = :idle

  class << self
    def setup(options = (is_plain = true; {lines: true}))
      raise "coverage measurement is already setup" unless @state == :idle

      @modes = modes_in(options)
      @is_plain = is_plain
      @last_rank_cleared = 0
      lines, branches, methods, oneshot_lines, evals = MODES.map { @modes.include?(_1) }
      open_measurement(lines || oneshot_lines, branches, methods, evals)
      switch_to(:suspended)
    end

    def start(...)
      setup(...)
      resume
    end

    def resume
      raise "coverage measurement is not set up yet" if @state == :idle
      raise "coverage measurement is already running" if running?

      switch_to(:running)
    end

    def suspend
      raise "coverage measurement is not running" unless running?

      switch_to(:suspended)
    end

    def running? = @state == :running
    def peek_result = results(clear: false)

    def result(options = {stop: true, clear: true})
      stop, clear = as_hash(options).values_at(:stop, :clear)
      found = results(clear:)
      warn("stop implies clear", uplevel: 1) if stop && !clear
      if stop
        switch_to(:idle)
        close_measurement
      end
      found
    end

    def supported?(mode)
      unless mode.is_a?(Symbol)
        raise TypeError, "wrong argument type #{mode.class} (expected Symbol)"
      end

      MODES.include?(mode)
    end

    def line_stub(path) = unrun_lines(File.path(path), File.binread(path))

    private

    def as_hash(options)
      Hash.try_convert(options) or
        raise TypeError, "no implicit conversion of #{options.class} into Hash"
    end

    def modes_in(options)
      return MODES - [:oneshot_lines] if options == :all

      options = as_hash(options)
      if options[:lines] && options[:oneshot_lines]
        raise "cannot enable lines and oneshot_lines simultaneously"
      end

      MODES.select { options[_1] }
    end

    def switch_to(state)
      @state = state
      run_measurement(running?)
      nil
    end

    def results(clear:)
      raise "coverage measurement is not enabled" if @state == :idle

      files = counts(clear)
      found = files.to_h { |path, *parts| [path, @is_plain ? parts.first : by_mode(*parts)] }
      @last_rank_cleared = files.flat_map { |_, _, ranks| ranks.compact }.max || 0 if clear
      found.freeze
    end

    def by_mode(lines, ranks, forks, methods)
      found = {}
      found[:lines] = lines if @modes.include?(:lines)
      found[:oneshot_lines] = newly_reached(ranks) if @modes.include?(:oneshot_lines)
      found[:branches] = numbered(forks) if @modes.include?(:branches)
      found[:methods] = methods.to_h { |*key, calls| [key, calls] } if @modes.include?(:methods)
      found
    end

    def newly_reached(ranks)
      reached = ranks.each.with_index(1).select { |rank, _| rank && rank > @last_rank_cleared }
      reached.sort.map(&:last)
    end

    # Forks and their arms take their ids from one series.
    def numbered(forks)
      id = -1
      forks.to_h do |kind, *extent, arms|
        key = [kind, id += 1, *extent]
        [key, arms.to_h { |arm, *place, hits| [[arm, id += 1, *place], hits] }]
      end
    end
  end
end
