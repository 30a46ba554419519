# Base64 in its three dialects: MIME (RFC 2045), strict and URL-safe (RFC 4648).
module Base64
  VERSION = "0.2.0"

  module_function

  def encode64(bytes) = [bytes].pack("m")
  def decode64(text) = text.unpack1("m")
  def strict_encode64(bytes) = [bytes].pack("m0")
  def strict_decode64(text) = text.unpack1("m0")

  def urlsafe_encode64(bytes, padding: true)
    text = [bytes].pack("m0").tr("+/", "-_")
    padding ? text : text.delete("=")
  end

  def urlsafe_decode64(text)
    padding = text.end_with?("=") ? "" : "=" * (-text.size % 4)
    (text.tr("-_", "+/") + padding).unpack1("m0")
  end
end
