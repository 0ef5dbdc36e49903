"""One module a request. Functions that take a `View` run on the worker thread."""
