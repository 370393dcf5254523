"""Pictures of logic functions and their primes."""
