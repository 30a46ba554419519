# Benchmark: the CPU and wall-clock time of blocks, and tables of them.
module Benchmark
  VERSION = "0.4.0"
  BENCHMARK_VERSION = "2002-04-25"

  # The times of one measurement, in seconds.
  class Tms
    CAPTION = "      user     system      total        real\n"
    FORMAT = "%10.6u %10.6y %10.6t %10.6r\n"

    attr_reader :utime, :stime, :cutime, :cstime, :real, :label

    def initialize(utime = 0.0, stime = 0.0, cutime = 0.0, cstime = 0.0, real = 0.0, label = nil)
      @utime = utime
      @stime = stime
      @cutime = cutime
      @cstime = cstime
      @real = real
      @label = label.to_s
    end

    def total = utime + stime + cutime + cstime
    def to_a = [label, utime, stime, cutime, cstime, real]

    def to_h
      %i[label utime stime cutime cstime real].zip(to_a).to_h
    end

    def to_s = format

    def +(other) = combine(:+, other)
    def -(other) = combine(:-, other)
    def *(other) = combine(:*, other)
    def /(other) = combine(:/, other)
    def add(&block) = self + Benchmark.measure(&block)

    def add!(&block)
      @utime, @stime, @cutime, @cstime, @real = add(&block).to_a.drop(1)
      self
    end

    def format(template = nil, *args)
      times = %w[u y U Y t r].zip([utime, stime, cutime, cstime, total, real]).to_h
      text = (template || FORMAT).gsub(/(%[-+.\d]*)([nuyUYtr])/) do
        next sprintf("#{$1}s", label).gsub("%", "%%") if $2 == "n"

        sprintf($2 == "r" ? "(#{$1}f)" : "#{$1}f", times[$2])
      end
      template ? text % args : text
    end

    private

    def combine(operator, other)
      operands = other.is_a?(Tms) ? other.to_a.drop(1) : [other] * 5
      Tms.new(*to_a.drop(1).zip(operands).map { |mine, theirs| mine.public_send(operator, theirs) })
    end
  end

  CAPTION = Tms::CAPTION
  FORMAT = Tms::FORMAT

  # What `bm` yields: it measures each item at once.
  class Report
    attr_reader :width, :format, :list

    def initialize(width = 0, format = nil)
      @width = width
      @format = format
      @list = []
    end

    def item(label = "", *_format, &block)
      @width = [@width, label.to_s.size].max
      Benchmark.measure(label, &block).tap { |times| @list << times }
    end
    alias report item
  end

  # What `bmbm` yields: it keeps the items to run them twice.
  class Job
    attr_reader :width, :list

    def initialize(width)
      @width = width
      @list = []
    end

    def item(label = "", &block)
      raise ArgumentError, "no block" unless block

      @width = [@width, label.to_s.size].max
      @list << [label.to_s, block]
      self
    end
    alias report item

    # Measures each item and prints its row. The block runs before each.
    def run(margin)
      list.map do |label, work|
        yield if block_given?
        print label.ljust(margin)
        $stdout.flush
        Benchmark.measure(label, &work).tap { |times| print times }
      end
    end
  end

  module_function

  def realtime
    start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
    yield
    Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
  end

  def measure(label = "", &block)
    before = Process.times.to_a
    real = Benchmark.realtime(&block)
    Tms.new(*Process.times.to_a.zip(before).map { |now, earlier| now - earlier }, real, label)
  end

  def benchmark(caption = "", label_width = nil, format = nil, *labels)
    format ||= FORMAT
    report = Report.new((label_width || 0) + 1, format)
    extra = yield report
    print " " * report.width, caption unless caption.empty?
    report.list.each { |times| print times.label.ljust(report.width), times.format(format) }
    if extra.is_a?(Array)
      extra.grep(Tms) do |times|
        print (labels.shift || times.label).ljust(report.width), times.format(format)
      end
    end
    report.list
  end

  def bm(label_width = 0, *labels, &block)
    Benchmark.benchmark(CAPTION, label_width, FORMAT, *labels, &block)
  end

  # Measures every item twice, since the first run also pays for warming up.
  def bmbm(width = 0)
    job = Job.new(width)
    yield job
    margin = job.width + 1
    table_width = margin + CAPTION.size

    puts "Rehearsal ".ljust(table_width, "-")
    total = job.run(margin).sum(Tms.new)
    puts total.format(" total: %tsec").rjust(table_width, "-"), ""

    print " " * margin, CAPTION
    job.run(margin) { GC.start }
  end
end
