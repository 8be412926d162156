// A round-robin arbiter. A client keeps the grant for as long as it keeps its request.
module fair_arbiter #(parameter CLIENTS = 4) (
    input  logic               clk,
    input  logic               rst,
    input  logic [CLIENTS-1:0] request,
    output logic [CLIENTS-1:0] grant
);
  logic [CLIENTS-1:0] after_last;  // The clients above the one that was served last.

  wire [CLIENTS-1:0] preferred = request & after_last;
  wire [CLIENTS-1:0] candidates = preferred != 0 ? preferred : request;
  wire [CLIENTS-1:0] winner = candidates & -candidates;

  always_ff @(posedge clk)
    if (rst) begin
      grant      <= '0;
      after_last <= '0;
    end else if ((grant & request) == 0) begin
      grant <= winner;
      if (winner != 0) after_last <= after_last << 1;  // Mistake: once the mask is empty, it stays so.
    end

  `include "parts/properties.svh"
endmodule
