# FileUtils: the shell's file commands, and their verbose and dry-run variants.
require "fileutils/disk"
require "fileutils/create"
require "fileutils/copy"
require "fileutils/remove"

module FileUtils
  VERSION = "1.7.3"

  {
    getwd: :pwd, chdir: :cd, mkpath: :mkdir_p, makedirs: :mkdir_p, link: :ln, symlink: :ln_s,
    copy: :cp, move: :mv, remove: :rm, safe_unlink: :rm_f, rmtree: :rm_rf,
    identical?: :compare_file, cmp: :compare_file
  }.each do |name, original|
    alias_method name, original
    module_function name
  end

  # The keywords of each command, by its name.
  OPT_TABLE = singleton_methods(false).to_h do |name|
    parameters = instance_method(name).parameters
    [name.to_s, parameters.filter_map { |kind, keyword| keyword if kind == :key }]
  end.reject { |_, keywords| keywords.empty? }.freeze

  METHODS = singleton_methods(false).freeze

  class << self
    def commands = OPT_TABLE.keys
    def options = OPT_TABLE.values.flatten.uniq.map(&:to_s)
    def options_of(command) = OPT_TABLE[command.to_s].map(&:to_s)

    def collect_method(option)
      commands.select { |command| have_option?(command, option) }
    end

    def have_option?(command, option)
      keywords = OPT_TABLE[command.to_s] or raise ArgumentError, "no such method: #{command}"
      keywords.include?(option)
    end
  end

  # Rake sets the two instance variables, and overrides this method by name.
  def fu_output_message(message)
    (@fileutils_output || $stdout).puts("#{@fileutils_label}#{message}")
  end

  def fu_report(*words)
    fu_output_message(words.flatten.compact.join(" "))
  end

  module_function :fu_output_message, :fu_report
  private_class_method :fu_output_message, :fu_report

  {
    Verbose: { verbose: true },
    NoWrite: { noop: true },
    DryRun: { noop: true, verbose: true }
  }.each do |name, forced|
    variant = const_set(name, Module.new.include(self))
    METHODS.each do |command|
      keywords = forced.slice(*OPT_TABLE[command.to_s])
      # These write but have no `noop` keyword, so a dry run leaves them out.
      skipped = forced[:noop] && command.match?(/\A(?:copy_|remove_|link_)/)
      variant.define_method(command) do |*args, **options, &block|
        super(*args, **keywords, **options, &block) unless skipped
      end
    end
    variant.__send__(:private, *METHODS)
    variant.extend(variant).public_class_method(*METHODS)
  end
end
