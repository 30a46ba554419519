# How this interpreter was built and where it is. `RbConfig.ruby` is the running binary.
module RbConfig
  require "rbconfig/native"

  cpu, system = RUBY_PLATFORM.split("-", 2)
  system = "linux-gnu" if system == "linux"
  major, minor, teeny = RUBY_VERSION.split(".")
  api_version = "#{major}.#{minor}.0"
  library = "#{File.dirname(ruby, 2).chomp("/")}/lib/balas"
  host = "#{cpu}-#{system == "darwin" ? "apple" : "pc"}-#{system}"

  TOPDIR = File.dirname(ruby, 2)
  DESTDIR = ""

  # The library folders need not exist, but tools use them to tell the standard library from a project.
  CONFIG = {
    "MAJOR" => major, "MINOR" => minor, "TEENY" => teeny, "PATCHLEVEL" => RUBY_PATCHLEVEL.to_s,
    "ruby_version" => api_version, "RUBY_PROGRAM_VERSION" => RUBY_VERSION, "RUBY_API_VERSION" => "#{major}.#{minor}",
    "ruby_install_name" => File.basename(ruby), "RUBY_INSTALL_NAME" => File.basename(ruby),
    "RUBY_BASE_NAME" => "balas", "RUBY_SO_NAME" => "balas",
    "prefix" => TOPDIR, "exec_prefix" => TOPDIR, "bindir" => File.dirname(ruby), "libdir" => File.dirname(library),
    "libdirname" => "libdir", "datadir" => File.join(TOPDIR, "share"), "mandir" => File.join(TOPDIR, "share/man"),
    "sysconfdir" => "/etc", "rubylibprefix" => library, "rubylibdir" => "#{library}/#{api_version}",
    **%w[archdir rubyarchdir topdir].to_h { [_1, "#{library}/#{api_version}/#{RUBY_PLATFORM}"] },
    **%w[site vendor].flat_map do |kind|
      folder = "#{library}/#{kind}_ruby"
      [["#{kind}dir", folder], ["#{kind}libdir", "#{folder}/#{api_version}"],
       ["#{kind}archdir", "#{folder}/#{api_version}/#{RUBY_PLATFORM}"]]
    end.to_h,
    "arch" => RUBY_PLATFORM, "sitearch" => RUBY_PLATFORM,
    **%w[host build target].flat_map { [[_1, host], ["#{_1}_cpu", cpu], ["#{_1}_os", system]] }.to_h,
    "EXEEXT" => "", "OBJEXT" => "o", "LIBEXT" => "a", "DLEXT" => system == "darwin" ? "bundle" : "so",
    "SOEXT" => system == "darwin" ? "dylib" : "so", "PATH_SEPARATOR" => ":", "EXECUTABLE_EXTS" => "",
    "ENABLE_SHARED" => "no", "CROSS_COMPILING" => "no", "configure_args" => ""
  }.transform_values(&:dup)
  MAKEFILE_CONFIG = CONFIG.transform_values(&:dup)

  def self.expand(text, config = CONFIG)
    text.replace(text.gsub(/\$[({](\w+)[)}]/) { |reference| config.fetch($1, reference) })
  end
end

CROSS_COMPILING = nil unless defined?(CROSS_COMPILING)
