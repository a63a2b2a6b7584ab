"""What surrounds a method: its checked input, its notes and its labelled tables."""
