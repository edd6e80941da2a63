"""Where the table is among the rows: titles, the header, names and margins."""
