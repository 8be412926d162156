// Sampled-value functions, local variables and arguments keep the widths and signs of their expressions.
module functions #(parameter DELAY = 2) (input logic clk, input logic en, input logic [3:0] data);
  logic [3:0] count = 0, first = 0, second = 0, held = 0;
  logic signed [3:0] down = 0;
  always @(posedge clk) begin
    count <= count + 1'b1;
    down <= down - 4'sd1;
    {second, first} <= {first, data};
    if (en) held <= data;
  end

  logic [3:0] words[0:1];
  always @(posedge clk) words[en] <= data;

  default clocking @(posedge clk); endclocking

  past_proved: assert property (##DELAY second == $past(data, DELAY));
  nested_past_proved: assert property (##2 second == $past($past(data)));
  past_is_free_failed_0: assert property ($past(count) == 0);
  past_is_shared_proved: assert property ($stable(data) == (data == $past(data)));
  gated_past_proved: assert property (en |=> always held == $past(data, 1, en));
  signed_past_proved: assert property (count == 3 |-> $past(down) < 0);
  unsigned_past_proved: assert property (count == 10 |-> $past(count) > 8);
  past_wraps_proved: assert property (count == 15 |=> $past(count + 4'd1) == 0);
  sampled_wraps_proved: assert property ($sampled(count + 4'd1) < 16 && (count != 3 || $sampled(down + 4'sd1) < 0));
  slice_proved: assert property (##1 $past(data[2:1]) == first[2:1] && $past(data)[3] == first[3]);
  word_proved: assert property (##1 $past(words[data[0]]) == $past(data[0] ? words[1] : words[0]));
  rose_proved: assert property (##1 $rose(count) == count[0]);
  fell_failed_4: assert property (##1 !$fell(count[1]));
  changed_proved: assert property (##1 $changed(count) && !$stable(count) && $sampled(count) == count);
  onehot_failed_3: assert property (count > 0 |-> $onehot(count));
  onehot0_failed_3: assert property ($onehot0(count));
  countones_failed_7: assert property ($countones(count) < 3);
  wide_condition_failed_15: assert property (~count);
  range_proved: assert property (count == 0 |-> ##[DELAY:2 * DELAY] count == 4);
  range_failed_3: assert property (count == 0 |-> ##[1:DELAY + 1] count == 4);

  wire rose = $rose(data), fell = $fell(data[1]), same = $stable(data), below = $past($past(down), 2) < 0;
  wire [3:0] gated;
  assign gated = $past(data, 1, en, @(posedge clk));
  wires_proved: assert property (##1 rose == $rose(data) && fell == $fell(data[1]) && same == (data == first));
  gated_wire_proved: assert property (en |=> always gated == held);
  signed_wire_proved: assert property (count == 4 |-> below);
  wire_is_free_failed_0: assert property (count == 0 |-> gated == 0);

  property passes(cycles, logic [3:0] out = second);
    logic [3:0] word;
    (1, word = data) |-> ##cycles out == word;
  endproperty
  local_proved: assert property (passes(DELAY));
  named_argument_proved: assert property (passes(.out(first), .cycles(1)));
  local_failed_1: assert property (passes(1));

  property counts;
    int cycles = 1;
    count == 0 ##1 (count != 5, cycles++) [*1:$] ##1 count == 5 |-> cycles == count;
  endproperty
  counting_proved: assert property (count == 0 |-> counts);

  sequence low_bits_clear(logic [1:0] value);
    value == 0;
  endsequence
  typed_argument_proved: assert property (count == 4 |-> low_bits_clear(count));

  sequence one_two;
    count == 1 ##1 count == 2;
  endsequence
  triggered_proved: assert property (one_two.triggered == (count == 2));

  // The attempt of cycle 1 fails, though that of cycle 2 passes.
  no_excuse_failed_3: assert property (count == 1 || count == 2 |-> ##2 count == 4);
  sequence_covered_5: cover sequence (count == 2 ##1 en [*3]);
  vacuous_cover_unreachable: cover property (count == 1 && count == 2 |=> en);
endmodule
