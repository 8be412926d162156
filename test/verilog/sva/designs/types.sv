// Loop variables, arrays and selections keep their types inside assertions.
module types (input logic clk, input logic signed [3:0] number, input logic [4:1] data, input logic [1:0] at);
  logic [4:1] last, words[2], old_words[2];
  always @(posedge clk) begin
    last <= data;
    words[at[0]] <= data;
    old_words <= words;
  end

  default clocking @(posedge clk); endclocking

  selected_proved: assert property (##1 $past(data)[at + 1] == last[at + 1]);
  sum_proved: assert property (##1 $past(data + data)[1] == last[1]);
  stable_array_proved: assert property (##1 $stable(words) == (words == old_words));
  stable_array_failed_1: assert property (##1 $stable(words));
  past_array_proved: assert property (##1 $past(words) == old_words && $past(words)[at[1]] == old_words[at[1]]);
  deferred_proved: assert final (at < 4) else begin $error("too large"); end

  wire sticky = at == 0 || $past(sticky);
  sticky_proved: assert property (at == 0 |=> always sticky);

  assume property (data + 1 dist {1 := 1, [3:16] :/ 3});
  drawn_proved: assert property (data != 1);
  drawn_failed_2: assert property (##$clog2(4) data != 0);

  logic [1:0] narrow;
  always @(posedge clk) begin
    for (narrow = 0; narrow < 2; narrow++) narrow_proved: assert property ({1'b1, narrow} == 4 + narrow);
    for (int unsigned i = 0; i < 2; i++) unsigned_failed_0: assert property (number < 0 |-> number < const'(i));
    for (int i = 0; i < 2; i++) signed_proved: assert property (number < 0 |-> number < i);
  end
endmodule
