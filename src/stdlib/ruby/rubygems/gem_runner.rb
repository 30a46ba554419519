# The `gem` command, as far as it only reads what is installed.
module Gem
  class GemRunner
    def run(arguments)
      case arguments
      in ["-v" | "--version"] then puts VERSION
      in ["list"] then list(//)
      in ["list", /\A[^-]/ => pattern] then list(Regexp.new(pattern, "i"))
      in ["which", /\A[^-]/ => feature] then which(feature)
      in ["env" | "environment", "home" | "gemdir" | "gemhome"] then puts Gem.dir
      in ["env" | "environment", "path" | "gempath"] then puts Gem.path.join(":")
      else refuse(arguments)
      end
    end

    private

    def list(pattern)
      Specification.group_by(&:name).each do |name, specs|
        puts "#{name} (#{specs.map(&:version).join(", ")})" if pattern.match?(name)
      end
    end

    def which(feature)
      found = $LOAD_PATH.resolve_feature_path(feature) or
        abort "ERROR:  Can't find Ruby library file or shared library #{feature}"
      puts found.last
    end

    def refuse(arguments)
      abort "balas: run `#{["gem", *arguments].join(" ")}` with your own Ruby; " \
            "balas uses installed gems, but does not install or build them"
    end
  end
end
