NAMES = %w[Ada Bo].freeze
def enrol(name) = NAMES << name

enrol("Cy")
