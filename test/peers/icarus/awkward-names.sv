module awkward_names (input clk, input [1:0] \sel.x , input [3:0] cycle, output [3:0] dut);
  typedef struct packed { logic [1:0] high, low; } pair_t;
  pair_t pair;
  reg [3:0] table_ [16:19];
  reg [3:0] rom [0:3];
  reg [3:0] delay [0:1];
  wire [3:0] taps [0:1];
  reg [0:3] ascending;
  reg [1:0] age = 0;
  initial $readmemh("parts/rom.hex", rom);
  function automatic [3:0] twist(input [3:0] word);
    reg [3:0] shifted;
    shifted = word << 1;
    return shifted ^ word;
  endfunction
  assign taps[0] = table_[16 + \sel.x ];
  assign taps[1] = rom[\sel.x ];
  assign dut = twist(taps[0]) + taps[1];
  always @(posedge clk) begin : step
    reg [3:0] sum;
    sum = dut + cycle;
    table_[16 + age] <= sum;
    delay[0] <= sum;
    delay[1] <= delay[0];
    pair.low <= pair.high;
    ascending <= ascending + 1;
    age <= age + 1;
    case (age)
      0: first: assert (sum == dut + cycle);
      1: rare: assert (!(delay[1] == 3 && delay[0] == 9 && dut == 2 && pair.low == 2 && ascending == 5));
      default: ;
    endcase
  end
  if (1) begin
    reg toggle = 0;
    always @(posedge clk) toggle <= !toggle;
    always @(posedge clk) cover (toggle && age == 3 && taps[1] == 4'hc);
  end
endmodule
