# Prime: the sequence of prime numbers, primality and factorisation.
require "singleton"
require "prime/generators"

class Prime
  VERSION = "0.1.3"

  include Enumerable
  include Singleton

  class << self
    include Enumerable

    def each(...) = instance.each(...)
    def include?(object) = instance.include?(object)
    def prime?(...) = instance.prime?(...)
    def prime_division(...) = instance.prime_division(...)
    def int_from_prime_division(factors) = instance.int_from_prime_division(factors)
  end

  def each(upper_bound = nil, generator = EratosthenesGenerator.new, &block)
    generator.upper_bound = upper_bound
    generator.each(&block)
  end

  def include?(object)
    object.is_a?(Module) ? Prime.ancestors.include?(object) : object.is_a?(Integer) && object.prime?
  end

  def prime?(value, generator = nil)
    unless generator.nil? || generator.respond_to?(:each)
      raise ArgumentError, "Expected a prime generator, got #{generator}"
    end
    unless value.respond_to?(:integer?) && value.integer?
      raise ArgumentError, "Expected an integer, got #{value}"
    end
    return value.prime? unless generator

    value > 1 && generator.each do |divisor|
      break true if divisor * divisor > value
      break false if value % divisor == 0
    end
  end

  def prime_division(value, generator = Generator23.new)
    raise ZeroDivisionError if value == 0
    factors = value < 0 ? [[-1, 1]] : []
    rest = value.abs
    generator.each do |divisor|
      break if divisor * divisor > rest
      power = 0
      while rest % divisor == 0
        rest /= divisor
        power += 1
      end
      factors << [divisor, power] if power > 0
    end
    rest > 1 ? factors << [rest, 1] : factors
  end

  def int_from_prime_division(factors)
    factors.inject(1) { |product, (prime, power)| product * prime**power }
  end
end

class Integer
  def self.from_prime_division(factors) = Prime.int_from_prime_division(factors)
  def self.each_prime(upper_bound, &block) = Prime.each(upper_bound, &block)

  def prime_division(generator = Prime::Generator23.new)
    Prime.prime_division(self, generator)
  end

  def prime?
    return self > 1 if self < 4
    return false if even? || self % 3 == 0
    if self > 1_000_000
      return false unless strong_probable_prime?
      # Below this bound no composite passes the test for the first thirteen primes.
      return true if self < 3_317_044_064_679_887_385_961_981
    end
    divisor = 5
    while divisor * divisor <= self
      return false if self % divisor == 0 || self % (divisor + 2) == 0
      divisor += 6
    end
    true
  end

  private

  # The Miller-Rabin test.
  def strong_probable_prime?
    twos = ((self - 1) & (1 - self)).bit_length - 1
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41].all? do |base|
      residue = base.pow((self - 1) >> twos, self)
      next true if residue == 1 || residue == self - 1

      (1...twos).any? { (residue = residue * residue % self) == self - 1 }
    end
  end
end
