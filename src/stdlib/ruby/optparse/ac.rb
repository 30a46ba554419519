# Options in the manner of a `configure` script.
require "optparse"

class OptionParser::AC < OptionParser
  # `--enable-NAME[=VALUE]` and `--disable-NAME`, of which the help lists the first.
  def ac_arg_enable(name, description, &block)
    declare_pair("--enable-#{name}", "--disable-#{name}", [true, false], description, block)
  end

  # The same, of which the help lists the second.
  def ac_arg_disable(name, description, &block)
    declare_pair("--enable-#{name}", "--disable-#{name}", [true, false], description, block,
                 listed: :off)
  end

  # `--with-NAME[=VALUE]` and `--without-NAME`.
  def ac_arg_with(name, description, &block)
    declare_pair("--with-#{name}", "--without-#{name}", [nil, nil], description, block)
  end

  private

  # The block gets `bare_value` when the first has no value, and `off_value` for the second.
  def declare_pair(on, off, (bare_value, off_value), description, block, listed: :on)
    raise ArgumentError, "no block given" unless block

    switches = {
      on: define("#{on}[=VALUE]", description) { |value| block.call(value || bare_value) },
      off: define(off, description) { block.call(off_value) }
    }
    switches.except(listed).each_value { |switch| top.list.delete(switch) }
    switches[listed]
  end
end
