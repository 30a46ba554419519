# What a browser makes of the page of markup.rb. main.rs has the lines that this must print.
require_relative "browser"

page = begin
  load "#{__dir__}/markup.rb"
rescue NoMethodError => error
  error.report(format: :html, context: { TAG => TAG })
end

OPEN_ALL = "document.querySelectorAll('details').forEach(fold => fold.open = true)"
PLANTED = "document.querySelectorAll('#planted, img, script').length"
# The lowest ratio of any text to its background, as WCAG defines it.
CONTRAST = <<~JS
  (() => {
    const light = colour => {
      const [r, g, b] = colour.match(/[\\d.]+/g).map(part => part / 255)
        .map(part => part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const behind = node => {
      const colour = getComputedStyle(node).backgroundColor;
      return colour == "rgba(0, 0, 0, 0)" ? behind(node.parentElement) : colour;
    };
    return Math.min(...[...document.querySelectorAll("main *")].map(node => {
      const ratio = light(getComputedStyle(node).color) / light(behind(node));
      return Math.max(ratio, 1 / ratio);
    }));
  })()
JS

Browser.open do |browser|
  count = ->(method) { browser.events.count { |event| event[:method] == method } }

  browser.show(page)
  puts "requests: #{count["Network.requestWillBeSent"]}, complaints: #{count["Log.entryAdded"]}"
  browser.evaluate(OPEN_ALL)
  puts "planted elements: #{browser.evaluate(PLANTED)}"
  puts "markup reads as text: #{browser.evaluate("document.body.innerText").include?(TAG)}"

  backgrounds = [1280, 360].product(%w[light dark]).map do |width, scheme|
    browser.emulate(width, scheme)
    overflow = browser.evaluate(<<~JS)
      [document.documentElement, ...document.querySelectorAll("figure, .frames, .box")]
        .some(box => box.scrollWidth > Math.min(box.clientWidth, #{width}))
    JS
    puts "#{width} #{scheme}: overflows #{overflow}, legible #{browser.evaluate(CONTRAST) >= 4.5}"
    folder = ENV["BALAS_SCREENSHOTS"] and browser.screenshot("#{folder}/#{width}-#{scheme}.png")
    browser.evaluate("getComputedStyle(document.body).backgroundColor")
  end
  puts "backgrounds: #{backgrounds.uniq.size}"

  # Were escaping to fail, the policy would still hold.
  browser.show(page.sub("<main>", "<main><script>document.title = 'ran'</script><img src=x>"))
  puts "a planted script ran: #{browser.evaluate("document.title") == "ran"}"
  failed = browser.events.select { |event| event[:method] == "Network.loadingFailed" }
  puts "a planted image was stopped by: #{failed.map { |event| event[:params][:blockedReason] }}"

  browser.call("Emulation.setScriptExecutionDisabled", value: true)
  browser.show(page)
  focused = "document.activeElement.matches('.value:not([open]) > summary')"
  50.times { browser.evaluate(focused) ? break : browser.press("Tab", 9) }
  browser.press("Enter", 13, "\r")
  opened = browser.evaluate("document.activeElement.matches('.value[open] > summary')")
  puts "Tab and Enter unfold a value: #{opened}"
end
