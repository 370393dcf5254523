"""The default engine for tables, which measures a table and runs the schedule that suits it."""
