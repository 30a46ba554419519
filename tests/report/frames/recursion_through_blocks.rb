def walk(node)
  node.is_a?(Array) ? node.sum { |child| walk(child) } : node.abs
end

walk(12.times.inject(["leaf"]) { |inner, _| [1, inner] })
