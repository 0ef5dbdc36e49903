"""Works out from a paper what its `riccilint.toml` should declare."""
