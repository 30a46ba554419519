# A kept exception keeps the values of its frames until it is told to drop them.
class Parcel; end
def deliver(parcel) = raise("lost")
error = (deliver(Parcel.new) rescue $!)
lines = error.backtrace_locations.map(&:to_s)
GC.start
p ObjectSpace.each_object(Parcel).count #=> 1
error.drop_frames
GC.start
p ObjectSpace.each_object(Parcel).count #=> 0
p error.backtrace == lines #=> true
p error.report.lines.first #=> "RuntimeError: lost\n"
