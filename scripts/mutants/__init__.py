"""Breaks one check at a time, and sees that a test then fails."""
