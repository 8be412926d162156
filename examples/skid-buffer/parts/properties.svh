default clocking @(posedge clk); endclocking
default disable iff (rst);

initial starts_in_reset: assume property (disable iff (1'b0) rst);

wire takes = in_valid && in_ready;
wire gives = out_valid && out_ready;
wire stalls = out_valid && !out_ready;

// The rule of a valid/ready channel: an offer stands until it is accepted.
property offer_stands(valid, ready, data);
  valid && !ready |=> valid && $stable(data);
endproperty

input_is_stable: assume property (offer_stands(in_valid, in_ready, in_data));
output_is_stable: assert property (offer_stands(out_valid, out_ready, out_data));

// A word leaves unchanged, after the given number of others.
property leaves(accepted, ahead);
  logic [WIDTH-1:0] word;
  (accepted, word = in_data) |=> gives [-> ahead + 1] |-> out_data == word;
endproperty

direct_word_leaves: assert property (leaves(takes && !stalls, 0));
skidded_word_leaves: assert property (leaves(takes && stalls, 1));
no_word_is_invented: assert property (!stalls && in_ready && !in_valid |=> !out_valid);
no_bubble: assert property (takes |=> out_valid);
recovers_at_once: assert property (out_ready |=> in_ready);

stalls_and_drains: cover property (!in_ready [*2] ##1 gives [*3] ##1 !out_valid);
