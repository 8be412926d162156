// A FIFO between two unrelated clocks. Each side sends its pointer to the other in Gray code, through two
// flip-flops.
module two_clock_fifo #(parameter WIDTH = 2, parameter BITS = 2) (
    input  logic             write_clk,
    input  logic             write,
    input  logic [WIDTH-1:0] write_data,
    output logic             full,
    input  logic             read_clk,
    input  logic             read,
    output logic [WIDTH-1:0] read_data,
    output logic             empty
);
  localparam DEPTH = 1 << BITS;

  function automatic [BITS:0] gray(input [BITS:0] count);
    gray = count ^ (count >> 1);
  endfunction

  logic [WIDTH-1:0] words[0:DEPTH-1];
  logic [BITS:0] write_count = 0, write_gray = 0, read_gray_crossing = 0, read_gray_seen = 0;
  logic [BITS:0] read_count = 0, read_gray = 0, write_gray_crossing = 0, write_gray_seen = 0;

  wire pushes = write && !full;
  wire pops = read && !empty;

  // Mistake: this is the test for binary pointers. In Gray code the top two bits differ.
  assign full = write_gray == {~read_gray_seen[BITS], read_gray_seen[BITS-1:0]};
  assign empty = read_gray == write_gray_seen;
  assign read_data = words[read_count[BITS-1:0]];

  always_ff @(posedge write_clk) begin
    {read_gray_seen, read_gray_crossing} <= {read_gray_crossing, read_gray};
    if (pushes) begin
      words[write_count[BITS-1:0]] <= write_data;
      write_count <= write_count + 1'b1;
      write_gray  <= gray(write_count + 1'b1);
    end
  end

  always_ff @(posedge read_clk) begin
    {write_gray_seen, write_gray_crossing} <= {write_gray_crossing, write_gray};
    if (pops) begin
      read_count <= read_count + 1'b1;
      read_gray  <= gray(read_count + 1'b1);
    end
  end

  `include "parts/properties.svh"
endmodule
