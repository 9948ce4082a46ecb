"""One question a file. Each is a function that takes a plan and returns an immutable result."""
