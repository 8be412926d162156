// A UART transmitter and receiver: one start bit, eight data bits from the lowest up, one stop bit.
module uart_transmitter #(
    parameter CYCLES_PER_BIT = 4
) (
    input  logic       clk,
    input  logic       rst,
    input  logic       send,
    input  logic [7:0] data,
    output logic       ready,
    output logic       line
);
  logic [$clog2(CYCLES_PER_BIT)-1:0] timer;
  logic [3:0] bits_left;
  logic [8:0] frame;

  assign ready = bits_left == 0;
  assign line = ready || frame[0];

  always_ff @(posedge clk)
    if (rst) bits_left <= 0;
    else if (ready) begin
      if (send) bits_left <= 10;
      frame <= {data, 1'b0};
      timer <= CYCLES_PER_BIT - 1;
    end else if (timer != 0) timer <= timer - 1;
    else begin
      bits_left <= bits_left - 1;
      frame <= {1'b1, frame[8:1]};
      timer <= CYCLES_PER_BIT - 1;
    end
endmodule

module uart_receiver #(
    parameter CYCLES_PER_BIT = 4
) (
    input  logic       clk,
    input  logic       rst,
    input  logic       line,
    output logic       valid,
    output logic [7:0] data
);
  typedef enum logic [1:0] {IDLE, START, DATA, STOP} state_t;

  state_t state;
  logic [$clog2(CYCLES_PER_BIT)-1:0] timer;
  logic [2:0] index;

  // Each bit is sampled in its middle.
  wire sample = timer == 0;
  assign valid = state == STOP && sample && line;

  always_ff @(posedge clk) begin
    timer <= sample ? CYCLES_PER_BIT - 1 : timer - 1;
    case (state)
      IDLE: begin
        timer <= CYCLES_PER_BIT / 2 - 1;
        index <= 0;
        if (!line) state <= START;
      end
      START: if (sample) state <= line ? IDLE : DATA;
      DATA:
      if (sample) begin
        data  <= {line, data[7:1]};
        index <= index + 1;
        if (index == 7) state <= STOP;
      end
      STOP: if (sample) state <= IDLE;
    endcase
    if (rst) state <= IDLE;
  end
endmodule

// The two back to back: each byte that is sent arrives once, unchanged, before the next one is taken.
module uart #(
    parameter CYCLES_PER_BIT = 4
) (
    input logic       clk,
    input logic       rst,
    input logic       send,
    input logic [7:0] data
);
  logic ready, line, valid;
  logic [7:0] received;

  uart_transmitter #(CYCLES_PER_BIT) transmitter (.*);
  uart_receiver #(CYCLES_PER_BIT) receiver (.data(received), .*);

  logic in_flight;
  logic [7:0] sent;

  initial assume (rst);

  always_ff @(posedge clk)
    if (rst) in_flight <= 0;
    else begin
      if (send && ready) {in_flight, sent} <= {1'b1, data};
      if (valid) in_flight <= 0;

      if (valid) unchanged : assert (in_flight && received == sent);
      if (ready) none_lost : assert (!in_flight);
      arrives : cover (valid && received == 8'ha5);
    end
endmodule
