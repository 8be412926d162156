module timer #(parameter LIMIT = 9) (input clk, input load, input [3:0] start);
  reg [3:0] left = 0;
  reg [3:0] bonus;
  always @(posedge clk) begin
    bonus <= 0;
    if (load) left <= (start > LIMIT ? LIMIT : start) + bonus;
    else if (left > 0) left <= left - 1;
  end
  always @(posedge clk) bounded: assert (left <= LIMIT);
endmodule
