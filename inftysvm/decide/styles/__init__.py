"""What the cascade leaves open about a letter: whether it is bold, sans, blackboard or in monospace."""
