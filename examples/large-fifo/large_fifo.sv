// A FIFO of 65,536 words of 32 bits. Each pointer has one bit more than an address, to tell full from empty.
module large_fifo #(
    parameter WIDTH = 32,
    parameter ADDRESS_BITS = 16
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
    if (!rst && reading && head == place) in_order : assert (data_out == word);
  end
`endif
endmodule
