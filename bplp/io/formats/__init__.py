"""From bytes or a DataFrame to a table of cells, exactly as the arguments say."""
