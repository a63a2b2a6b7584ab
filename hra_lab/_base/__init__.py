"""Small helpers that the whole package shares. Nothing here is public."""
