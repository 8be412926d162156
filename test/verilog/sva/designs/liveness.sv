// The two fairness assumptions never hold in the same cycle. A checker that wants them to finds no fair run,
// and proves everything.
module liveness (input logic clk, input logic turn, input logic request);
  logic done = 0, waiting = 0, seen = 0;
  always @(posedge clk) begin
    waiting <= (waiting || request) && !turn;
    seen <= turn;
  end

  default clocking @(posedge clk); endclocking

  assume property (s_eventually turn);
  assume property (s_eventually !turn);

  false_under_fairness_failed: assert property (request |-> s_eventually done);
  needs_one_proved: assert property (waiting |-> s_eventually !waiting);
  needs_both_proved: assert property (strong(##[1:$] seen && !turn));
  weak_proved: assert property (request |-> ##[1:$] done);
  strong_until_failed: assert property (!done s_until done);
  settles_failed: assert property (s_eventually always turn);
  for_ever_covered: cover property (always request);
  vacuous_proved: assert property (done ##1 request |=> !request);
endmodule
