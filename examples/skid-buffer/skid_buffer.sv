// A pipeline stage whose in_ready comes straight from a register. It learns of a stall one cycle late,
// so it keeps the word that arrives in that cycle in a second register.
module skid_buffer #(parameter WIDTH = 8) (
    input  logic             clk,
    input  logic             rst,
    input  logic             in_valid,
    output logic             in_ready,
    input  logic [WIDTH-1:0] in_data,
    output logic             out_valid,
    input  logic             out_ready,
    output logic [WIDTH-1:0] out_data
);
  logic             spare_valid;
  logic [WIDTH-1:0] spare_data;

  assign in_ready = !spare_valid;

  always_ff @(posedge clk)
    if (rst) begin
      out_valid   <= 1'b0;
      spare_valid <= 1'b0;
    end else if (out_ready || !out_valid) begin
      out_valid   <= spare_valid || in_valid;
      out_data    <= spare_valid ? spare_data : in_data;
      spare_valid <= 1'b0;
    end else if (in_valid && in_ready) begin
      spare_valid <= 1'b1;
      spare_data  <= in_data;
    end

  `include "parts/properties.svh"
endmodule
