# frozen_string_literal: true

out = ""
out << "a"
