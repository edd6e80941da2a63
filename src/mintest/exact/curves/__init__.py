"""What `best` works out: the columns that leave the fewest pairs, for each length or for each budget."""
