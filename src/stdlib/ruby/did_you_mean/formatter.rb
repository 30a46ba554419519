# Part of DidYouMean, which is built in.
require "balas/did_you_mean"
