"""Stages 2 and 3: find the table of tasks, and match its columns to roles."""
