// An AXI4-Lite slave with four 32-bit registers. It takes the address and the data of a write together.
module axi_lite (
    input  logic        aclk,
    input  logic        aresetn,
    input  logic        awvalid,
    output logic        awready,
    input  logic [3:0]  awaddr,
    input  logic        wvalid,
    output logic        wready,
    input  logic [31:0] wdata,
    input  logic [3:0]  wstrb,
    output logic        bvalid,
    input  logic        bready,
    output logic [1:0]  bresp,
    input  logic        arvalid,
    output logic        arready,
    input  logic [3:0]  araddr,
    output logic        rvalid,
    input  logic        rready,
    output logic [31:0] rdata,
    output logic [1:0]  rresp
);
  logic [31:0] registers[0:3];

  assign wready  = awready;
  assign arready = !rvalid;
  assign bresp   = 2'b00;
  assign rresp   = 2'b00;

  always_ff @(posedge aclk)
    if (!aresetn) begin
      awready <= 1'b0;
      bvalid  <= 1'b0;
      rvalid  <= 1'b0;
    end else begin
      awready <= !awready && awvalid && wvalid;  // Mistake: the last response may still be waiting.
      if (awready) bvalid <= 1'b1;
      else if (bready) bvalid <= 1'b0;
      if (arvalid && arready) rvalid <= 1'b1;
      else if (rready) rvalid <= 1'b0;
    end

  always_ff @(posedge aclk) begin
    for (int lane = 0; lane < 4; lane++)
      if (awready && wstrb[lane]) registers[awaddr[3:2]][8*lane+:8] <= wdata[8*lane+:8];
    if (arready) rdata <= registers[araddr[3:2]];
  end

  `include "parts/properties.svh"
endmodule
