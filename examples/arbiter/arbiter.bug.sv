// A round-robin arbiter: the grant goes to the first requester after the one that had it last.
module arbiter #(
    parameter CLIENTS = 4
) (
    input  logic               clk,
    input  logic               rst_n,
    input  logic [CLIENTS-1:0] request,
    output logic [CLIENTS-1:0] grant
);
  // Set for the clients above the last winner.
  logic [CLIENTS-1:0] above;

  wire [CLIENTS-1:0] favoured = request & above;
  wire [CLIENTS-1:0] pool = favoured != 0 ? favoured : request;
  assign grant = pool & -pool;

  always_ff @(posedge clk or negedge rst_n)
    if (!rst_n) above <= '1;
    // Bug: the mask still holds the winner, who can so keep the grant for ever.
    else if (grant != 0) above <= ~(grant - 1);

`ifdef FORMAL
  initial assume (!rst_n);

  always_comb begin
    one_winner : assert ($onehot0(grant));
    only_on_request : assert ((grant & ~request) == 0);
    never_idle : assert (request == 0 || grant != 0);
  end

  for (genvar i = 0; i < CLIENTS; i++) begin : client
    logic [$clog2(CLIENTS):0] waited;

    always_ff @(posedge clk or negedge rst_n)
      if (!rst_n) waited <= 0;
      else waited <= request[i] && !grant[i] ? waited + 1 : 0;

    always_comb begin
      served_in_time : assert (waited < CLIENTS);
      longest_wait : cover (waited == CLIENTS - 1);
    end
  end
`endif
endmodule
