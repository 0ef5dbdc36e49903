"""The language server: adapters from the protocol to the analysis and the editor features."""


def serve() -> int:
    """Serve one client on standard input and output, and return the exit status."""
    # pygls takes longer to import than a short `check` takes to run.
    from riccilint.lsp.process import serve_standard_streams

    return serve_standard_streams()
