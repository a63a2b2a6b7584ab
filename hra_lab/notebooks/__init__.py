"""What the notebooks and the commands that run them need."""
