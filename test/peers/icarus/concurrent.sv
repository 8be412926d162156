module watcher (input clk, input request, input grant);
  reg asked = 0;
  always @(posedge clk) asked <= asked | request;
  never_again: assert property (@(posedge clk) asked && grant |=> !grant [*3]);
endmodule

module concurrent (input clk, input reset, input request, input stall, output grant);
  reg [2:0] pipe = 0;
  always @(posedge clk)
    if (reset) pipe <= 0;
    else if (!stall) pipe <= {pipe[1:0], request};
  assign grant = pipe[2];

  default clocking @(posedge clk); endclocking
  default disable iff (reset);
  sequence asks; $rose(request) && !stall; endsequence
  property answered(limit); asks |-> ##[1:limit] grant; endproperty
  in_time: assert property (answered(4)) else $error("late");
  at_last: assert property (asks |-> s_eventually grant);
  twice: cover property (grant ##1 !grant ##1 grant);
endmodule

bind concurrent watcher watch (.*);
