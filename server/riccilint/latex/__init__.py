"""From bytes to syntax trees with source spans. Knows no algebra."""
