"""Everything that is compiled. Arrays in, arrays out."""
