"""The last stage of reading a spreadsheet: from a table, and the sheets beside it, to a plan."""
