"""What a behaviour is given: a robot that walks, looks and gets up by itself."""
