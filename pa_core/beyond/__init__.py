"""Beyond the paper: attacks, rival controllers, limits, physical plants and measured records."""
