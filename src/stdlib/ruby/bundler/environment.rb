# The environment variables that carry a bundle into child processes, and those of before.
#
# A variable's earlier value is kept in BUNDLER_ORIG_<name>, as the real Bundler keeps it, so that
# either of the two can undo what the other did.
module Bundler
  module Environment
    KEPT = "BUNDLER_ORIG_"
    WAS_UNSET = "BUNDLER_ENVIRONMENT_PRESERVER_INTENTIONALLY_NIL"
    SETUP_OPTION = %r{\A-r(.*/)?bundler/setup(\.rb)?\z}

    class << self
      def original
        kept, others = ENV.partition { |name, _| name.start_with?(KEPT) }
        restored = kept.to_h.transform_keys { _1.delete_prefix(KEPT) }
        others.to_h.merge(restored).reject { |_, value| value == WAS_UNSET }
      end

      def without_bundler(variables)
        rest = variables.reject { |name, _| name.start_with?("BUNDLE_") || name == "BUNDLER_SETUP" }
        rest["RUBYOPT"] &&= rest["RUBYOPT"].split.grep_v(SETUP_OPTION).join(" ")
        rest
      end

      def with(variables)
        before = ENV.to_h
        ENV.replace(variables)
        yield
      ensure
        ENV.replace(before)
      end

      # Makes every child Ruby set up this Gemfile too.
      def enter(gemfile)
        set("BUNDLE_GEMFILE", gemfile.to_s)
        options = ENV["RUBYOPT"].to_s.split
        set("RUBYOPT", ["-rbundler/setup", *options].join(" ")) if options.none?(SETUP_OPTION)
      end

      def put_first_on_path(folders)
        set("PATH", (folders | ENV["PATH"].to_s.split(":")).join(":")) unless folders.empty?
      end

      private

      def set(name, value)
        ENV[KEPT + name] ||= ENV.fetch(name, WAS_UNSET)
        ENV[name] = value
      end
    end
  end
end
