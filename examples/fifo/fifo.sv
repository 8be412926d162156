// A synchronous FIFO. Each pointer has one bit more than an address, to tell full from empty.
module fifo #(
    parameter WIDTH = 8,
    parameter ADDRESS_BITS = 2
) (
    input  logic             clk,
    input  logic             rst,
    input  logic             push,
    input  logic [WIDTH-1:0] data_in,
    input  logic             pop,
    output logic [WIDTH-1:0] data_out,
    output logic             full,
    output logic             empty
);
  localparam DEPTH = 1 << ADDRESS_BITS;

  logic [WIDTH-1:0] memory[DEPTH];
  logic [ADDRESS_BITS:0] head, tail, count;

  wire writing = push && !full;
  wire reading = pop && !empty;

  assign count = tail - head;
  assign empty = count == 0;
  assign full = count == DEPTH;
  assign data_out = memory[head[ADDRESS_BITS-1:0]];

  always_ff @(posedge clk) begin
    if (writing) memory[tail[ADDRESS_BITS-1:0]] <= data_in;
    if (writing) tail <= tail + 1;
    if (reading) head <= head + 1;
    if (rst) {head, tail} <= 0;
  end

`ifdef FORMAL
  initial assume (rst);

  // Follow one word through the FIFO. Its place is any constant, so the proof covers every word.
  (* anyconst *) logic [ADDRESS_BITS:0] place;
  logic [WIDTH-1:0] word;

  always_ff @(posedge clk) begin
    if (writing && tail == place) word <= data_in;
    if (!rst) begin
      no_overflow : assert (count <= DEPTH);
      if (reading && head == place) in_order : assert (data_out == word);
      fills_up : cover (full);
    end
  end
`endif
endmodule
