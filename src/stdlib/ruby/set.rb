# Set is built in; naming it loads it.
Set
