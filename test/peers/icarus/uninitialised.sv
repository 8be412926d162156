module stage (input clk, input [7:0] d, output reg [7:0] q);
  always @(posedge clk) q <= d + 8'd1;
endmodule

module uninitialised (input clk, input write, input [7:0] data, output reg [7:0] word);
  typedef enum logic [1:0] {IDLE, BUSY, DONE} phase_t;
  phase_t phase;
  reg [7:0] ram [4:7];
  reg [1:0] slot = 0;
  wire [7:0] first, second;
  stage a (.clk(clk), .d(data), .q(first));
  for (genvar i = 0; i < 1; i++) begin : lane
    stage b (.clk(clk), .d(first), .q(second));
  end
  always @(posedge clk) begin
    if (slot < 3) slot <= slot + 1;
    if (write && slot == 3) ram[7] <= data;
    word <= ram[4 + slot] ^ second;
    if (phase == IDLE) phase <= BUSY;
  end
  always @(posedge clk) lucky: assert (!(slot == 2 && word == 8'ha5 && second == 8'h17 && phase == DONE));
endmodule
