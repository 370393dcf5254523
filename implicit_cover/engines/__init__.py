"""The engines, their back ends, and `auto`, which chooses among them."""
