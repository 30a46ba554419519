from = [].first
to = {}[:to]
"text".tr(from, to)
