class Page
  def render = "body"
  2.times do
    alias_method :plain, :render
    def render = "<p>" + plain
  end
end
Page.new.render
