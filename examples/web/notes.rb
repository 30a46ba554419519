# A Camping app under WEBrick: `balas examples/web/notes.rb [PORT]`.
require "camping"
require "rack/handler/webrick"

Camping.goes :Notes

module Notes::Controllers
  class NoteN
    def get(number)
      @number = number
      render :note
    end
  end
end

module Notes::Views
  def note = h1("Note #{@number}")
end

server = WEBrick::HTTPServer.new(BindAddress: "127.0.0.1", Port: ARGV.fetch(0, 0), AccessLog: [],
                                 Logger: WEBrick::Log.new($stderr, WEBrick::Log::WARN))
server.mount("/", Rack::Handler::WEBrick, Notes)
trap("INT") { server.shutdown }
puts "http://127.0.0.1:#{server.config[:Port]}"
$stdout.flush
server.start
