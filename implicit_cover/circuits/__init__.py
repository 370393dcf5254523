"""Gates and netlists, and their formats: BENCH, BLIF and Verilog."""
