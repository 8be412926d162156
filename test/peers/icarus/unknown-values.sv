module unknown_values (input clk, input select, output [3:0] mixed);
  wire [3:0] floating;
  (* anyseq *) wire [3:0] noise;
  reg [3:0] held = 0, sum = 0;
  reg [1:0] age = 0;
  assign mixed = select ? 4'bx : 4'd0;
  always @(posedge clk) begin
    held <= mixed;
    sum <= held + floating + noise;
    age <= age + 1;
  end
  always @(posedge clk) all_free: assert (!(age == 2 && held == 5 && sum == 9 && floating == 3 && noise == 12 && mixed == 6));
endmodule
