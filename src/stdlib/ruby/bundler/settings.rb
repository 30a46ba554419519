# What `bundle config` has set: for the project, then in the environment, then for the user.
module Bundler
  class Settings
    LISTS = %w[with without only].freeze
    SWITCHES = %w[deployment frozen path.system disable_shared_gems disable_exec_load].freeze

    def self.local_folder(root) = root + ENV.fetch("BUNDLE_APP_CONFIG", ".bundle")

    def initialize(root)
      local = read(Settings.local_folder(root) + "config")
      @layers = [local, ENV.select { |name, _| name.start_with?("BUNDLE_") }, read(user_file)]
    end

    def [](name)
      name = name.to_s
      key = "BUNDLE_#{name.gsub(".", "__").gsub("-", "___").upcase}"
      value = @layers.find { _1.key?(key) }&.fetch(key)
      case name
      when *LISTS then value.to_s.split(/[:\s]+/).map(&:to_sym)
      when *SWITCHES then value && !value.match?(/\A(false|f|no|n|0|)\z/i)
      else value
      end
    end

    private

    def user_file
      ENV.fetch("BUNDLE_USER_CONFIG") do
        File.join(ENV.fetch("BUNDLE_USER_HOME") { "#{ENV["HOME"]}/.bundle" }, "config")
      end
    end

    # The file is YAML of one shape: a key and its text on each line.
    def read(file)
      return {} if ENV.key?("BUNDLE_IGNORE_CONFIG") || !File.file?(file)

      pairs = Bundler.read_file(file).scrub.scan(/^(BUNDLE_\S+):[ \t]*(["']?)(.*?)\2\s*$/)
      pairs.to_h { |key, _quote, value| [key, value] }
    end
  end
end
