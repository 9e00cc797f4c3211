"""CSV, TSV and JSON Lines: their cells, their layout, the texts in a column, and writing rows."""
