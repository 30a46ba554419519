# Resolving a relative reference against a base (RFC 3986, section 5.2), and finding one.
module URI
  # A path as a place in a tree: the folders that lead to it, and a last name that may be empty.
  class Trail
    DOTS = %w[. ..].freeze

    attr_reader :folders, :leaf

    def initialize(path)
      *@folders, @leaf = path.delete_prefix("/").split("/", -1)
      @leaf ||= ""
    end

    def to_s = "/#{[*folders, leaf].join("/")}"

    # Walks `path` from this place, as a browser follows a link.
    def follow(path)
      steps = Trail.new(path)
      settle
      folders.clear if path.start_with?("/")
      names = [*steps.folders, steps.leaf]
      @leaf = DOTS.include?(steps.leaf) ? "" : names.pop
      names.each { |name| enter(name) }
      self
    end

    # The shortest reference that leads from here to `target`.
    def way_to(target)
      shared = folders.zip(target.folders).take_while { |own, other| own == other }.size
      ascent = "../" * (folders.size - shared)
      descent = [*target.folders.drop(shared), target.leaf].join("/")
      # Bare, an empty way would mean this very document, and a colon would end a scheme.
      ascent = "./" if ascent.empty? && descent.match?(%r{\A(?:\z|[^/]*:)})
      ascent + descent
    end

    private

    # Takes the steps up that the base itself holds.
    def settle
      names = leaf == ".." ? [*folders, leaf] : folders
      @folders = names.each_with_object([]) { |name, kept| name == ".." ? kept.pop : kept << name }
    end

    def enter(name)
      folders.pop if name == ".."
      folders << name unless DOTS.include?(name)
    end
  end
  private_constant :Trail

  class Generic
    def merge(other)
      reference = parser.join(other)
      return reference if reference.absolute?
      raise BadURIError, "both URI are relative" unless absolute?

      dup.tap { |target| target.follow_reference(reference) }
    end
    alias + merge

    # Gives nil if nothing changes.
    def merge!(other)
      target = merge(other)
      return if self == target
      raise ArgumentError, "expected #{self.class} object" unless target.instance_of?(self.class)

      target.instance_variables.each do |name|
        instance_variable_set(name, target.instance_variable_get(name))
      end
      self
    end

    # The reference that gives this URI when it is merged into `other`.
    def route_from(other)
      base = parser.join(other)
      [self, base].each { |uri| raise BadURIError, "relative URI: #{uri}" if uri.relative? }
      return dup unless scheme == base.scheme
      return local_route_from(base) if server == base.server
      return dup unless userinfo || host

      reference_to(userinfo:, host:, port: (port unless port == base.default_port), path:, query:)
    end
    alias - route_from

    def route_to(other)
      parser.join(other).route_from(self)
    end

    protected

    def server = [userinfo, host.to_s.downcase, port]

    def follow_reference(reference)
      names_server = reference.userinfo || reference.host || reference.port
      if names_server
        # Whoever is named next must not get the credentials that were meant for the base.
        @user = @password = nil
        set_userinfo(reference.userinfo)
        set_host(reference.host)
        set_port(reference.port || default_port)
        set_path(reference.path)
      elsif path && !reference.path.to_s.empty?
        set_path(path_after(reference.path))
      end
      leaves_document = names_server || reference.query || reference.path != ""
      self.query = reference.query if leaves_document
      self.fragment = reference.fragment if leaves_document || reference.fragment
    end

    private

    def path_after(steps)
      Trail.new(path).follow(steps).to_s
    end

    def local_route_from(base)
      if opaque
        reference_to(opaque: opaque == base.opaque ? "" : opaque)
      elsif path == base.path
        reference_to(query: (query unless query == base.query))
      elsif base.path.to_s.empty? || path.split("/").intersect?(Trail::DOTS)
        reference_to(path:, query:)
      else
        way = Trail.new(base.path).way_to(Trail.new(path))
        # Ruby keeps to RFC 2396 here, where a bare query referred to the folder.
        reference_to(path: query && way == "./" ? "" : way, query:)
      end
    end

    def reference_to(**parts)
      Generic.new(*parts.merge(fragment:).values_at(*Generic::COMPONENT), parser)
    end
  end
end
