"""The lasting solver, which takes rows between calls and during them, and keeps what it learns."""
