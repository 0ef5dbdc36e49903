"""Tensor normal forms by ideal decomposition of the group ring K[S_r]."""
