"""NEC-2 decks, in the dialects of nec2c, xnec2c, EZNEC and 4nec2."""
