// Reads words of four bits, and raises `found` with the last bit of 0110 or 1010.
// It is written the plain way, with a state for each prefix.
module detector (
  input wire clk,
  input wire rst,
  input wire data,
  output reg found
);
  localparam [3:0]
    START = 0, S0 = 1, S1 = 2, S00 = 3, S01 = 4, S10 = 5, S11 = 6,
    S000 = 7, S001 = 8, S010 = 9, S011 = 10, S100 = 11, S101 = 12, S110 = 13, S111 = 14;
  // Yosys leaves a machine with a default case alone, unless it has this attribute.
  (* fsm_encoding = "auto" *) reg [3:0] state;

  always @(posedge clk or posedge rst)
    if (rst) state <= START;
    else
      case (state)
        START: state <= data ? S1 : S0;
        S0: state <= data ? S01 : S00;
        S1: state <= data ? S11 : S10;
        S00: state <= data ? S001 : S000;
        S01: state <= data ? S011 : S010;
        S10: state <= data ? S101 : S100;
        S11: state <= data ? S111 : S110;
        default: state <= START;
      endcase

  always @* found = (state == S011 || state == S101) && !data;
endmodule
