"""What scripts/bench measures: one module a topic, listed in `__main__.TOPICS`."""
