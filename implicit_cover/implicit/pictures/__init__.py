"""Pictures of implicit tables, BDDs and search trees."""
