"""From syntax trees to the engine's polynomials."""
