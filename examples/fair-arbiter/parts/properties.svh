default clocking @(posedge clk); endclocking
default disable iff (rst);

initial starts_in_reset: assume property (disable iff (1'b0) rst);

one_at_a_time: assert property ($onehot0(grant));

for (genvar i = 0; i < CLIENTS; i++) begin : client
  waits_for_grant: assume property (request[i] && !grant[i] |=> request[i]);
  lets_go: assume property (grant[i] |-> s_eventually !request[i]);

  granted_on_request: assert property (!request[i] |=> !grant[i]);
  keeps_grant: assert property (grant[i] |-> grant[i] until_with !request[i]);
  is_served: assert property (request[i] |-> s_eventually grant[i]);
end

all_take_turns: cover property (&request ##0 grant[0] ##[1:3] grant[1] ##[1:3] grant[CLIENTS-1]);
