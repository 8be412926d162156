module immediate #(parameter LIMIT = 3) (input clk, input up, input signed [3:0] offset, output signed [7:0] shifted);
  reg [3:0] count = 0;
  assign shifted = (offset * $signed(count)) >>> 1;
  always @(posedge clk) if (up && count <= LIMIT) count <= count + 1;
  always @(posedge clk) assert (count != LIMIT + 1);
endmodule
