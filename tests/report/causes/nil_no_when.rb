def rate(kind)
  case kind
  when :tea then 3
  end
end
2 * rate(:milk)
