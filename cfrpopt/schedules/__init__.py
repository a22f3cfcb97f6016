"""A job for every beam of a schedule."""
