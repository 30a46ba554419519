Thread.report_on_exception = false
def work(job) = job.fetch(:id)
def wait(worker) = worker.join

wait(Thread.new { work({ name: "x" }) }.tap { |thread| def thread.inspect = "#<worker>" })
