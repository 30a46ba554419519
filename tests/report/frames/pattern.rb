def area(shape)
  case shape
  in { kind: :square, side: } then side**2
  end
end

area({ kind: :circle, radius: 2 })
