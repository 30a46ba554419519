# The `bundle` command, as far as it only reads what is installed.
require "bundler"
require "bundler/shims"

module Bundler
  class CLI
    def self.start(arguments, _options = {}) = new.run(arguments.dup)

    def run(arguments)
      arguments.shift if arguments.first&.match?(/\A_\d.*_\z/)
      case arguments
      in ["exec" | "exe" | "ex" | "e", *command] then execute(command)
      in ["-v" | "--version" | "version"] then puts "Bundler version #{VERSION}"
      in ["check"] then check
      in ["list" | "show"] then list
      in ["list", "--name-only"] then puts specs.map(&:name)
      in ["list" | "show", "--paths"] then puts specs.map(&:full_gem_path)
      in ["show", /\A[^-]/ => name] then show(name)
      in ["info", _, _] if arguments.delete("--path") then show(arguments.last)
      else refuse(arguments)
      end
    end

    private

    def refuse(arguments)
      abort "balas: run `#{["bundle", *arguments].join(" ")}` with your own Ruby; " \
            "balas runs a bundle, but does not resolve or install one"
    end

    def stop(message, status)
      $stderr.puts message
      exit status
    end

    # A fault in the bundle is told in plain words. One in the user's program keeps its report.
    def plainly
      yield
    rescue BundlerError => error
      stop(error.message, error.status_code)
    end

    def specs
      plainly { Bundler.definition.specs }.reject { _1.name == "bundler" }.sort_by(&:name)
    end

    def check
      Bundler.definition.specs
      puts "The Gemfile's dependencies are satisfied"
    rescue BundlerError => error
      stop(error.message, error.is_a?(GemNotFound) ? 1 : error.status_code)
    end

    def list
      lines = specs.map { "  * #{_1.name} (#{_1.version})" }
      puts "Gems included by the bundle:", lines
    end

    def show(name)
      spec = specs.find { _1.name == name } or stop("Could not find gem '#{name}'.", 7)
      puts spec.full_gem_path
    end

    def execute(words)
      read_options(words)
      command, *arguments = words
      stop("bundler: exec needs a command to run", 128) unless command

      plainly { Bundler.setup }
      Shims.put_on_path(Gem.loaded_specs.values.flat_map(&:executables))
      return exec(RbConfig.ruby, *arguments) if %w[ruby balas].include?(command)
      return run(arguments) if %w[bundle bundler].include?(command)

      path = locate(command)
      return run_here(path, arguments) if path && ruby?(path)

      run_other(path, words)
    end

    def read_options(words)
      while words.first&.start_with?("--")
        case words.shift
        when "--gemfile" then ENV["BUNDLE_GEMFILE"] = words.shift
        when /\A--gemfile=/ then ENV["BUNDLE_GEMFILE"] = $'
        when "--keep-file-descriptors", "--" then next
        when /.*/ then stop("Unknown switches \"#{$&}\"", 1)
        end
        Bundler.reset!
      end
    end

    # Debian moves some gems' executables out of their gems, and on to PATH.
    def locate(command)
      owners = Gem.loaded_specs.values.select { _1.executables.include?(command) }
      owners.map { _1.bin_file(command) }.find { File.file?(_1) } ||
        Shims.hidden { Bundler.which(command) }
    end

    # A gem's executable needs no `#!` line, since RubyGems wraps it in one that has.
    def ruby?(path)
      start = File.binread(path, 200).to_s
      return start.match?(/\A#!.*\b(ruby|balas)/) if start.start_with?("#!")

      Gem.loaded_specs.each_value.any? { _1.bin_dir == File.dirname(path) } && !start.include?("\0")
    end

    # The script runs in this process, so that options such as `--debug` hold for it.
    def run_here(script, arguments)
      $0 = script
      ARGV.replace(arguments)
      load script
    end

    def run_other(path, words)
      command, *arguments = words
      exec([path, command], *arguments) if path
      exec(command) if arguments.empty? && command.include?(" ")
      raise File.file?(command) ? Errno::EACCES : Errno::ENOENT
    rescue Errno::ENOENT
      stop("bundler: command not found: #{command}\n" \
           "Install missing gem executables with `bundle install`", 127)
    rescue Errno::EACCES, Errno::ENOEXEC
      stop("bundler: not executable: #{command}", 126)
    end
  end
end
