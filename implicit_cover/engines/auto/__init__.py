"""The default engine, with a route for listed tables, for implicit ones and for constraints."""
