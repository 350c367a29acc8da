"""What a printed map needs: classes of colour, an index of sheets, and contours and relief generalised to its scale."""
