module two_clocks (input write_clk, input read_clk, input [3:0] data);
  reg [3:0] sent = 0, first = 0, second = 0;
  always @(posedge write_clk) sent <= data;
  always @(posedge read_clk) first <= sent;
  always @(negedge read_clk) second <= first;
  always @(*) arrives: assert (!(second == 9 && sent == 4));
  crossing: assert property (@(posedge read_clk) first == 7 |=> first == 7);
endmodule
