# A call site remembers what it found, and must notice when that no longer holds.
class Parcel
  def label(to, copies = 1, weight:, note: "#{to}#{weight}", rush: false) = [to, copies, weight, note, rush]
  def heavier?(other) = weight > other.weight
  protected def weight = 2
end

ship = ->(parcel, number) { parcel.label(:a, rush: true, weight: number) }
p 2.times.map { ship.(Parcel.new, it) } #=> [[:a, 1, 0, "a0", true], [:a, 1, 1, "a1", true]]
Parcel.class_eval { remove_method :label; def label(to, rush:, weight:) = [rush, weight] }
p 2.times.map { ship.(Parcel.new, it) } #=> [[true, 0], [true, 1]]

peek = proc { |other| other.weight rescue "refused" }
p [Parcel.new, 1, Parcel.new].map { it.instance_exec(Parcel.new, &peek) } #=> [2, "refused", 2]

larger = ->(left, right) { [[left, right].max, [left, right].min] }
p larger.(1, 2), larger.(2.5, -1), larger.("a", "b")
#=> [2, 1]
#=> [2.5, -1]
#=> ["b", "a"]
Array.prepend(Module.new { def max = :own })
p larger.(1, 2) #=> [:own, 1]
