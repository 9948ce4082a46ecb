"""Stage 4: the text of one cell becomes a value. Faults are raised without a place."""
