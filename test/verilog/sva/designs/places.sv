// Assertions in packages, interfaces, bound modules, generate blocks and procedures.
package rules;
  localparam int LIMIT = 3;
  typedef enum logic [1:0] {IDLE, BUSY, DONE} state_t;
  typedef struct packed {state_t state; logic [2:0] tag;} packet_t;

  property reaches_done(clock, state);
    logic [1:0] start;
    @(posedge clock) (1, start = state) ##0 start == IDLE |-> ##[1:LIMIT] state == DONE;
  endproperty
endpackage

interface link (input logic clk);
  rules::packet_t packet;
  in_interface_proved: assert property (@(posedge clk) ##1 packet.tag == $past(packet.tag) + 3'd1);
  clocking watch @(posedge clk); input packet; endclocking
  modport alone(clocking watch), first(clocking watch, input clk), last(input clk, clocking watch);
endinterface

module source (link out);
  import rules::*;
  packet_t packet = '0;
  assign out.packet = packet;
  always_ff @(posedge out.clk) begin
    packet.tag <= packet.tag + 1'b1;
    packet.state <= packet.state == IDLE ? BUSY : packet.state == BUSY ? DONE : IDLE;
  end
endmodule

module watcher (input logic clk, input rules::packet_t packet);
  import rules::reaches_done;
  localparam LIMIT = 1;
  imported_proved: assert property (reaches_done(clk, packet.state));
  from_package_proved: assert property (rules::reaches_done(clk, packet.state));

  property comes_round;
    rules::packet_t old;
    @(posedge clk) (1, old = packet) |-> ##3 packet.state == old.state;
  endproperty
  struct_local_proved: assert property (comes_round);
endmodule

bind source watcher bound (.clk(out.clk), .packet);

module places (input logic clk, input logic rst_n, input logic [1:0] free);
  link bus (clk);
  source maker (bus);

  logic [3:0] count = 0, cleared;
  always @(posedge clk) count <= count + 1'b1;

  let is(value) = count == value;

  hierarchical_failed_2: assert property (@(posedge clk) ##1 $past(maker.packet.state) != rules::BUSY);
  let_proved: assert property (@(posedge clk) is(1) |=> is(2));
  case_proved: assert property (@(posedge clk) case (count) 1, 2: ##1 count > 1; 3: count[0]; default: count != 3; endcase);
  unclocked_failed_6: assert property (count != 6);
  restrict property (@(posedge clk) free == 1 |=> free == 2);
  assumed_proved: assert property (@(posedge clk) not (free == 1 ##1 free == 1));

  for (genvar i = 0; i < 2; i++) generated_proved: assert property (@(posedge clk) count == 0 |-> ##(i + 1) count == i + 1);
  if (0) dead_failed_0: assert property (@(posedge clk) 0);
  else begin : alive
    default disable iff (count == 3);
    disabled_proved: assert property (@(posedge clk) count == 2 |=> count == 0);
  end

  initial once_proved: assert property (@(posedge clk) count == 0 ##1 count == 1);

  always @(posedge clk or negedge rst_n)
    if (!rst_n) cleared <= 0;
    else begin
      cleared <= count;
      if (count == 2) enabled_proved: assert property (##1 count == 3);
      else if (count < 5) else_failed_4: assert property (count != 2 && count != 4);
      casez (count)
        4'b1???: ;
        4'b?1??: item_proved: assert property (count >= 4 && count < 8);
        default: default_failed_4: assert property (##1 count < 4);
      endcase
      for (int i = 0; i < 2; i++) if (count == i) loop_proved: assert property (##1 count == i + 1);
    end
endmodule
