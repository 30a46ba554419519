# What console scripts call besides `Pry.start`. The prompt is balas's own, and heeds no setting.
class Pry
  autoload :CLI, "pry/cli"

  # Keeps whatever is assigned to it. A setting that was never assigned is nil.
  class Config
    def initialize(settings = {}) = @settings = settings
    def [](name) = @settings[name.to_sym]

    def []=(name, value)
      @settings[name.to_sym] = value
    end

    private

    def respond_to_missing?(name, _private) = name.end_with?("=") || @settings.key?(name)

    def method_missing(name, *values)
      name.end_with?("=") ? self[name.to_s.chop] = values.first : self[name]
    end
  end

  # Stands for Pry's commands or hooks, and warns once that they will not run.
  class Ignored
    def initialize(name) = @name = name

    private

    def respond_to_missing?(name, _private) = !name.start_with?("to_")

    def method_missing(name, *)
      return super if name.start_with?("to_")

      warn "balas: #{@name}.#{name} has no effect: the prompt is not Pry" unless @has_warned
      @has_warned = true
      self
    end
  end
  private_constant :Ignored

  Commands = Ignored.new("Pry.commands")
  Prompt = Struct.new(:name, :description, :prompt_procs)

  class << self
    def config
      @config ||= Config.new(
        commands: Commands, hooks: Ignored.new("Pry.hooks"), prompt_name: "pry", requires: [],
        history: Config.new, ls: Config.new
      )
    end

    def configure = yield(config)

    %i[color commands editor exception_handler hooks input output pager print prompt].each do |name|
      define_method(name) { config[name] }
      define_method(:"#{name}=") { |value| config[name] = value }
    end
  end
end
