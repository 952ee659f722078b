"""What the algorithms share: the provider, their forms, and loading their results."""
