"""What the indices of a formula do: free, summed, or in doubt. Knows no algebra."""
