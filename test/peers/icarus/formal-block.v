module formal_block (input clk, input rst_n, input [3:0] d, output reg [3:0] q);
  always @(negedge clk or negedge rst_n)
    if (!rst_n) q <= 0;
    else q <= d == 11 ? 0 : d;
`ifdef FORMAL
  reg [1:0] age = 0;
  (* anyconst *) reg [3:0] chosen;
  always @(negedge clk) begin
    if (age < 3) age <= age + 1;
    if (age == 3 && rst_n && $past(rst_n) && $past(d) == chosen) follows: assert (q == chosen);
    starts_high: cover (age == 0 && q == 9);
  end
`endif
endmodule
