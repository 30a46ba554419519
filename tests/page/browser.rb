# Headless Chromium, driven over its debugging pipe. It opens only files.
require "io/nonblock"
require "json"
require "tmpdir"

class Browser
  FLAGS = %w[--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
             --disable-component-update --disable-sync --remote-debugging-pipe].freeze

  attr_reader :events

  def self.open
    Dir.mktmpdir do |folder|
      browser = new(folder)
      yield browser
    ensure
      browser&.close
    end
  end

  def initialize(folder)
    @folder = folder
    @events = []
    @id = 0
    orders, @orders = IO.pipe
    @answers, answers = IO.pipe
    [orders, answers].each { |pipe| pipe.nonblock = false }
    flags = [*FLAGS, "--user-data-dir=#{folder}/profile", *("--no-sandbox" if Process.euid.zero?)]
    @pid = spawn(ENV.fetch("BALAS_TEST_BROWSER"), *flags, 3 => orders, 4 => answers,
                                                          %i[out err] => File::NULL)
    [orders, answers].each(&:close)
    target = call("Target.createTarget", url: "about:blank")
    @session = call("Target.attachToTarget", **target, flatten: true)[:sessionId]
    %w[Page Network Log].each { |domain| call("#{domain}.enable") }
  end

  def call(method, **params)
    order = { id: @id += 1, method:, params:, sessionId: @session }.compact
    @orders.write(JSON.generate(order), "\0")
    message = receive until message && message[:id] == @id
    message.fetch(:result) { raise "#{method}: #{message[:error]}" }
  end

  def show(html)
    File.write(path = "#{@folder}/#{@id}.html", html)
    @events.clear
    call("Page.navigate", url: "file://#{path}")
    receive until @events.any? { |event| event[:method] == "Page.loadEventFired" }
  end

  def evaluate(expression)
    answer = call("Runtime.evaluate", expression:, returnByValue: true)
    raise answer[:exceptionDetails].inspect if answer[:exceptionDetails]

    answer[:result][:value]
  end

  def press(key, code, text = "")
    %w[keyDown keyUp].each do |type|
      call("Input.dispatchKeyEvent", type:, key:, windowsVirtualKeyCode: code, text:)
    end
  end

  def emulate(width, scheme)
    call("Emulation.setDeviceMetricsOverride", width:, height: 1500, deviceScaleFactor: 1,
                                               mobile: width < 600)
    call("Emulation.setEmulatedMedia", features: [{ name: "prefers-color-scheme", value: scheme }])
  end

  def screenshot(path)
    File.binwrite(path, call("Page.captureScreenshot")[:data].unpack1("m"))
  end

  def close
    @session = nil
    @orders.write(JSON.generate(id: 0, method: "Browser.close"), "\0")
    # The pipe ends when the last of its processes has.
    @answers.read
    Process.wait(@pid)
  end

  private

  def receive
    raise "the browser is silent" unless @answers.wait_readable(120)

    text = @answers.gets("\0", chomp: true) or raise "the browser has ended"
    JSON.parse(text, symbolize_names: true).tap { |message| @events << message }
  end
end
