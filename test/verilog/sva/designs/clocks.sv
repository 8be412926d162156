// Each assertion counts the edges of its own clock.
module clocks (input logic fast, input logic slow, input logic rst, input logic en, input logic [1:0] data);
  logic [1:0] rising = 0, falling = 0, other = 0, gated = 0, cleared = 0, copy = 0, taken = 0;
  always @(posedge fast) begin
    rising <= rising + 1'b1;
    taken <= data;
    if (en) gated <= gated + 1'b1;
  end
  always @(negedge fast) falling <= falling + 1'b1;
  always @(posedge slow) {other, copy} <= {other + 1'b1, rising};
  always @(posedge fast or posedge rst) if (rst) cleared <= 0; else cleared <= cleared + 1'b1;

  property steps(value);
    ##1 value == $past(value) + 2'd1;
  endproperty

  rising_proved: assert property (@(posedge fast) steps(rising));
  falling_proved: assert property (@(negedge fast) steps(falling));
  other_proved: assert property (@(posedge slow) steps(other));
  wrong_clock_failed: assert property (@(posedge slow) steps(rising));
  both_edges_proved: assert property (@(edge fast) steps(2'(rising + falling)));
  gated_proved: assert property (@(posedge fast iff en) steps(gated));
  reset_between_ticks_proved: assert property (@(posedge fast) disable iff (rst) steps(cleared));
  reset_sampled_failed: assert property (@(posedge fast) !rst [*2] |-> cleared == $past(cleared) + 2'd1);
  before_the_edge_proved: assert property (@(posedge slow) ##1 copy == $past(rising));
  initial first_tick_proved: assert property (@(posedge slow) other == 0);

  property captures;
    logic [1:0] word;
    @(posedge fast) (1, word = data) |=> taken == word;
  endproperty
  local_proved: assert property (captures);

  crossing_proved: assert property (@(posedge fast) other == 1 |-> @(posedge slow) other == 1);
  crossing_failed: assert property (@(posedge fast) other == 1 |=> @(posedge slow) other == 1);
  ticks_on_proved: assert property (@(posedge fast) s_eventually other == 3 or s_eventually rising == 3);
endmodule
