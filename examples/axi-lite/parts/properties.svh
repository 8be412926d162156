default clocking @(posedge aclk); endclocking
default disable iff (!aresetn);

initial starts_in_reset: assume property (disable iff (1'b0) !aresetn);

// Each of the five channels keeps its offer until it is accepted.
`define CHANNEL(directive, name, payload) \
  wire name``_fires = name``valid && name``ready; \
  name``_is_stable: directive property (name``valid && !name``ready |=> name``valid && $stable(payload));

`CHANNEL(assume, aw, awaddr)
`CHANNEL(assume, w, {wdata, wstrb})
`CHANNEL(assume, ar, araddr)
`CHANNEL(assert, b, bresp)
`CHANNEL(assert, r, {rdata, rresp})

quiet_after_reset: assert property (disable iff (1'b0) !aresetn |=> !bvalid && !rvalid);

// One response for each request.
write_is_answered: assert property (aw_fires |=> $rose(bvalid) || $past(b_fires) && bvalid);
read_is_answered: assert property (ar_fires |=> $rose(rvalid));
no_unasked_write_response: assert property (!bvalid || b_fires |-> aw_fires && w_fires or ##1 !bvalid);
no_unasked_read_response: assert property (!rvalid || r_fires |-> ar_fires or ##1 !rvalid);
write_is_accepted_soon: assert property (awvalid && wvalid && !bvalid |-> ##[0:1] aw_fires && w_fires);

// A read gives what was last written, byte by byte.
for (genvar lane = 0; lane < 4; lane++) begin : byte_lane
  wire writes = aw_fires && wstrb[lane];

  property reads_back;
    logic [1:0] index;
    logic [7:0] value;
    (writes, index = awaddr[3:2], value = wdata[8*lane+:8])
      ##1 !(writes && awaddr[3:2] == index) [*0:$]
      ##1 ar_fires && araddr[3:2] == index
      |=> rdata[8*lane+:8] == value;
  endproperty

  keeps_data: assert property (reads_back);
end

write_then_read: cover property (aw_fires ##1 b_fires [->1] ##1 ar_fires ##[1:3] r_fires);
