clocking writer @(posedge write_clk); endclocking
clocking reader @(posedge read_clk); endclocking

wire [BITS:0] level = write_count - read_count;

no_overflow: assert property (@writer pushes |-> level < DEPTH);
no_underflow: assert property (@reader pops |-> level > 0);

// What crosses to the other clock changes by one bit at a time, so it is never seen half changed.
property one_bit_at_a_time(pointer);
  ##1 $onehot0(pointer ^ $past(pointer));
endproperty

write_pointer_can_cross: assert property (@writer one_bit_at_a_time(write_gray));
read_pointer_can_cross: assert property (@reader one_bit_at_a_time(read_gray));

head_is_not_overwritten: assert property (@reader !empty && !read |=> !empty && $stable(read_data));
word_shows_up: assert property (@reader (level > 0 && !read) [*2] |=> !empty);

fills_up: cover property (@writer full);
drains: cover property (@reader pops [*DEPTH] ##1 empty);
