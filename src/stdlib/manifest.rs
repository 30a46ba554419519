//! The library manifest: every library that Ruby ships, and where balas gets it.
//!
//! `require` reads it to load a library, a LoadError to say why it cannot, and a report to say which `require` is
//! missing. A name that ends in `/native` is the Rust half of a library whose Ruby half asks for it.

use super::{
    console, data_fault, date, descriptors, digest, escaping, etc, json, open_struct, pathname,
    rbconfig, ripper, rubygems, string_io, strscan, yaml,
};
use crate::runtime::Library;
use crate::runtime::Origin::{Embedded, Extension, InstalledRuby, Native};

pub const LIBRARIES: &[Library] = &[
    Library::new("abbrev", InstalledRuby),
    Library::new("balas/error_page", Embedded),
    Library::new("base64", Embedded).defining(&["Base64"]),
    Library::new("benchmark", Embedded).defining(&["Benchmark"]),
    Library::new("bigdecimal", Native(super::bigdecimal::install))
        .defining(&["BigDecimal"])
        .adding(&["Object#BigDecimal"]),
    Library::new("bigdecimal/math", Embedded).defining(&["BigMath"]),
    Library::new("bigdecimal/util", Embedded).adding(&[
        "String#to_d",
        "Integer#to_d",
        "Float#to_d",
        "Rational#to_d",
    ]),
    Library::new("bundler", Embedded).defining(&["Bundler"]),
    Library::new("bundler/gem_tasks", Embedded),
    Library::new("bundler/inline", Embedded).adding(&["Object#gemfile"]),
    Library::new("bundler/setup", Embedded),
    Library::new("cgi", InstalledRuby).defining(&["CGI"]),
    Library::new("cgi/escape", Embedded),
    Library::new("cgi/native", Native(escaping::install_for_cgi)),
    Library::new("complex", Embedded),
    Library::new("continuation", Extension),
    Library::new("coverage", Native(super::coverage::install)).defining(&["Coverage"]),
    Library::new("csv", Embedded)
        .defining(&["CSV"])
        .adding(&["Array#to_csv", "String#parse_csv"]),
    Library::new("csv/native", Native(data_fault::install_for_csv)),
    Library::new("date", Embedded)
        .defining(&["Date", "DateTime"])
        .adding(&["Time#to_date", "Time#to_datetime"]),
    Library::new("date/native", Native(date::install)),
    Library::new("delegate", Embedded)
        .defining(&["SimpleDelegator", "Delegator"])
        .adding(&["Object#DelegateClass"]),
    Library::new("did_you_mean", Embedded),
    Library::new("digest", Embedded).defining(&["Digest"]),
    Library::new("digest/bubblebabble", Embedded),
    Library::new("digest/md5", Embedded),
    Library::new("digest/native", Native(digest::install)),
    Library::new("digest/rmd160", Embedded),
    Library::new("digest/sha1", Embedded),
    Library::new("digest/sha2", Embedded),
    Library::new("drb", InstalledRuby),
    Library::new("English", Embedded),
    Library::new("enumerator", Embedded),
    Library::new("erb", Embedded).defining(&["ERB"]),
    Library::new("erb/native", Native(escaping::install_for_erb)),
    Library::new("erb/util", Embedded),
    Library::new("etc", Native(etc::install)).defining(&["Etc"]),
    Library::new("expect", Embedded).adding(&["IO#expect"]),
    Library::new("fcntl", Native(descriptors::install_fcntl)).defining(&["Fcntl"]),
    Library::new("fiber", Embedded),
    Library::new("fiddle", Extension),
    Library::new("fileutils", Embedded).defining(&["FileUtils"]),
    Library::new("find", Embedded).defining(&["Find"]),
    Library::new("forwardable", Embedded).defining(&["Forwardable", "SingleForwardable"]),
    Library::new("getoptlong", InstalledRuby),
    Library::new("io/console", Native(console::install)).adding(&[
        "IO#getch",
        "IO#noecho",
        "IO#winsize",
        "IO#getpass",
        "IO.console",
    ]),
    Library::new("io/nonblock", Native(descriptors::install_nonblock)),
    Library::new("io/wait", Native(descriptors::install_wait)),
    Library::new("ipaddr", Embedded).defining(&["IPAddr"]),
    Library::new("json", Embedded)
        .defining(&["JSON"])
        .adding(&["Object#to_json", "Object#JSON"]),
    Library::new("json/native", Native(json::install)),
    Library::new("logger", Embedded).defining(&["Logger"]),
    Library::new("matrix", InstalledRuby).defining(&["Matrix"]),
    Library::new("monitor", Native(super::monitor::install)),
    Library::new("mutex_m", InstalledRuby),
    Library::new("net/http", InstalledRuby),
    Library::new("nkf", Extension),
    Library::new("objspace", Extension),
    Library::new("observer", InstalledRuby).defining(&["Observable"]),
    Library::new("open-uri", InstalledRuby),
    Library::new("open3", Embedded).defining(&["Open3"]),
    Library::new("openssl", Native(super::openssl::install)).defining(&["OpenSSL"]),
    Library::new("optionparser", Embedded),
    Library::new("optparse", Embedded).defining(&["OptionParser"]),
    Library::new("ostruct", Native(open_struct::install)).defining(&["OpenStruct"]),
    Library::new("pathname", Native(pathname::install))
        .defining(&["Pathname"])
        .adding(&["Object#Pathname"]),
    Library::new("pp", Embedded)
        .defining(&["PP"])
        .adding(&["Object#pretty_inspect"]),
    Library::new("prettyprint", Embedded).defining(&["PrettyPrint"]),
    Library::new("prime", Embedded)
        .defining(&["Prime"])
        .adding(&["Integer#prime?", "Integer#prime_division"]),
    Library::new("pstore", InstalledRuby).defining(&["PStore"]),
    Library::new("psych", Embedded),
    Library::new("psych/native", Native(yaml::install)),
    Library::new("pty", Native(super::pty::install)).defining(&["PTY"]),
    Library::new("random/formatter", Embedded),
    Library::new("rational", Embedded),
    Library::new("rbconfig", Embedded),
    Library::new("rbconfig/native", Native(rbconfig::install)),
    Library::new("rbconfig/sizeof", Embedded),
    Library::new("rdoc", InstalledRuby),
    Library::new("resolv", InstalledRuby),
    Library::new("rexml/document", InstalledRuby),
    Library::new("ripper", Embedded).defining(&["Ripper"]),
    Library::new("ripper/native", Native(ripper::install)),
    Library::new("ruby2_keywords", Embedded),
    Library::new("rubygems", Embedded),
    Library::new("rubygems/native", Native(rubygems::install_native)),
    Library::new("securerandom", Embedded).defining(&["SecureRandom"]),
    Library::new("set", Embedded),
    Library::new("shellwords", Embedded)
        .defining(&["Shellwords"])
        .adding(&["String#shellescape", "String#shellsplit", "Array#shelljoin"]),
    Library::new("singleton", Embedded).defining(&["Singleton"]),
    Library::new("socket", Native(super::socket::install)).defining(&[
        "Socket",
        "TCPSocket",
        "TCPServer",
        "UDPSocket",
        "UNIXSocket",
        "UNIXServer",
        "Addrinfo",
        "SocketError",
    ]),
    Library::new("stringio", Native(string_io::install)).defining(&["StringIO"]),
    Library::new("strscan", Native(strscan::install)).defining(&["StringScanner"]),
    Library::new("syslog", Extension),
    Library::new("tempfile", Embedded).defining(&["Tempfile"]),
    Library::new("thread", Embedded),
    Library::new("time", Embedded).adding(&[
        "Time.parse",
        "Time.strptime",
        "Time.iso8601",
        "Time.httpdate",
        "Time#httpdate",
        "Time#rfc2822",
    ]),
    Library::new("time/native", Native(date::install_time)),
    Library::new("timeout", Native(super::timeout::install)).defining(&["Timeout"]),
    Library::new("tmpdir", Embedded).adding(&["Dir.mktmpdir", "Dir.tmpdir"]),
    Library::new("tsort", InstalledRuby).defining(&["TSort"]),
    Library::new("un", InstalledRuby),
    Library::new("uri", Embedded)
        .defining(&["URI"])
        .adding(&["Object#URI"]),
    Library::new("weakref", Embedded).defining(&["WeakRef"]),
    Library::new("yaml", Embedded)
        .defining(&["YAML", "Psych"])
        .adding(&["Object#to_yaml"]),
    Library::new("yaml/store", InstalledRuby),
    Library::new("zlib", Native(super::zlib::install)).defining(&["Zlib"]),
];
