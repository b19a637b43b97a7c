"""pandas objects, taken apart into curves and put together again."""
