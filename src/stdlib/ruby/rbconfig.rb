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

  is_mac = system == "darwin"
  versions = {
    "MAJOR" => major,
    "MINOR" => minor,
    "TEENY" => teeny,
    "PATCHLEVEL" => RUBY_PATCHLEVEL.to_s,
    "ruby_version" => api_version,
    "RUBY_PROGRAM_VERSION" => RUBY_VERSION,
    "RUBY_API_VERSION" => "#{major}.#{minor}"
  }
  names = {
    "ruby_install_name" => File.basename(ruby),
    "RUBY_INSTALL_NAME" => File.basename(ruby),
    "RUBY_BASE_NAME" => "balas",
    "RUBY_SO_NAME" => "balas"
  }

  # These need not exist, but tools use them to tell the standard library from a project.
  folders = {
    "prefix" => TOPDIR,
    "exec_prefix" => TOPDIR,
    "bindir" => File.dirname(ruby),
    "libdir" => File.dirname(library),
    "libdirname" => "libdir",
    "datadir" => File.join(TOPDIR, "share"),
    "mandir" => File.join(TOPDIR, "share/man"),
    "sysconfdir" => "/etc",
    "rubylibprefix" => library,
    "rubylibdir" => "#{library}/#{api_version}"
  }
  %w[archdir rubyarchdir topdir].each do |key|
    folders[key] = "#{library}/#{api_version}/#{RUBY_PLATFORM}"
  end
  %w[site vendor].each do |kind|
    folder = "#{library}/#{kind}_ruby"
    folders["#{kind}dir"] = folder
    folders["#{kind}libdir"] = "#{folder}/#{api_version}"
    folders["#{kind}archdir"] = "#{folder}/#{api_version}/#{RUBY_PLATFORM}"
  end

  platform = {
    "arch" => RUBY_PLATFORM,
    "sitearch" => RUBY_PLATFORM,
    "EXEEXT" => "",
    "OBJEXT" => "o",
    "LIBEXT" => "a",
    "DLEXT" => is_mac ? "bundle" : "so",
    "SOEXT" => is_mac ? "dylib" : "so",
    "PATH_SEPARATOR" => ":",
    "EXECUTABLE_EXTS" => "",
    "ENABLE_SHARED" => "no",
    "CROSS_COMPILING" => "no",
    "configure_args" => ""
  }
  %w[host build target].each do |role|
    platform.update(role => host, "#{role}_cpu" => cpu, "#{role}_os" => system)
  end

  CONFIG = versions.merge(names, folders, platform).transform_values(&:dup)
  MAKEFILE_CONFIG = CONFIG.transform_values(&:dup)

  def self.expand(text, config = CONFIG)
    text.replace(text.gsub(/\$[({](\w+)[)}]/) { |reference| config.fetch($1, reference) })
  end
end

CROSS_COMPILING = nil unless defined?(CROSS_COMPILING)
