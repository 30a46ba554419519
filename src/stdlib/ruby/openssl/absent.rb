# The parts of OpenSSL that balas lacks. A program can name, rescue, reopen and subclass them, as
# many gems do when they load; to call one raises NotImplementedError.
module OpenSSL
  module Absent
    def new(*) = Backend.refuse(name)

    def method_missing(method, *)
      method.start_with?("to_") ? super : Backend.refuse("#{name}.#{method}")
    end

    def const_missing(constant) = Backend.refuse("#{name}::#{constant}")
    def respond_to_missing?(*) = false

    def self.modules(owner, *names) = names.each { owner.const_set(_1, Module.new.extend(self)) }

    def self.classes(owner, *names, parent: Object)
      names.each { owner.const_set(_1, Class.new(parent).extend(self)) }
    end

    def self.errors(owner, *names, parent: OpenSSLError)
      names.each { owner.const_set(_1, Class.new(parent)) }
    end
  end
  private_constant :Absent

  Absent.modules(self, :PKey, :ASN1, :OCSP, :Netscape, :Timestamp)
  Absent.classes(self, :BN, :Config, :PKCS7, :PKCS12, :Provider)
  Absent.errors(self, :BNError, :ConfigError)
  Absent.errors(PKCS7, :PKCS7Error)
  Absent.errors(PKCS12, :PKCS12Error)
  Absent.errors(OCSP, :OCSPError)

  Absent.classes(PKey, :PKey)
  Absent.classes(PKey, :RSA, :DSA, :DH, :EC, parent: PKey::PKey)
  Absent.classes(PKey::EC, :Group, :Point)
  Absent.errors(PKey::EC::Group, :Error)
  Absent.errors(PKey::EC::Point, :Error)
  Absent.errors(PKey, :PKeyError)
  Absent.errors(PKey, :RSAError, :DSAError, :DHError, :ECError, parent: PKey::PKeyError)

  Absent.errors(ASN1, :ASN1Error)
  Absent.classes(X509, *%i[Attribute CRL Extension ExtensionFactory Request Revoked StoreContext])
  Absent.classes(SSL, :SSLServer, :Session)
end
