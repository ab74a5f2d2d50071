"""Runs the files of deploy/cluster on loopback, and tests Vantage through them."""
