"""The ranking methods: pure functions, one file each."""
