"""The points of the health check."""
