// For Yosys's techmap: puts the module `ENCODED in the place of an extracted machine.
// `RESET is its reset, by default the asynchronous one of the original.
`ifndef RESET
`define RESET ARST == ARST_POLARITY[0]
`endif

(* techmap_celltype = "$fsm" *)
module fsm_cell (CLK, ARST, CTRL_IN, CTRL_OUT);
  parameter CLK_POLARITY = 1, ARST_POLARITY = 1, CTRL_IN_WIDTH = 1, CTRL_OUT_WIDTH = 1;
  parameter NAME = "", STATE_BITS = 1, STATE_NUM = 1, STATE_NUM_LOG2 = 1, STATE_RST = 0;
  parameter STATE_TABLE = 0, TRANS_NUM = 1, TRANS_TABLE = 0;
  input CLK, ARST;
  input [CTRL_IN_WIDTH-1:0] CTRL_IN;
  output [CTRL_OUT_WIDTH-1:0] CTRL_OUT;

  wire clock = CLK_POLARITY[0] ? CLK : !CLK;
  generate
    if (CTRL_IN_WIDTH) `ENCODED encoded (.clk(clock), .rst(`RESET), .in(CTRL_IN), .out(CTRL_OUT));
    else `ENCODED encoded (.clk(clock), .rst(`RESET), .out(CTRL_OUT));
  endgenerate
endmodule
