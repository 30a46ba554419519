Dir.children("../frmaes/old")
