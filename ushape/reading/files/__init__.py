"""From bytes to text and to grids of cells, whatever they mean."""
