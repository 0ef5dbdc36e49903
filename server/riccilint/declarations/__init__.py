"""From declaration text to what is known at each place in a document."""
