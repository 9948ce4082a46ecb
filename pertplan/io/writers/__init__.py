"""Plans go out as files that read back equal."""
