"""The compiled core: one extension module for each folder of C++."""
