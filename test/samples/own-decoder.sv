// Layered min-sum with the habits of ordinary hardware, a row in each clock cycle. It shares no code with the model.
// h.txt holds H, a row of 0 and 1 on each line. -DFAULT lets a sum wrap, and -DQUIET shows no posteriors.
`timescale 1ns / 1ps

module golden_decoder (
    input wire clock,
    input wire reset,
    input wire llr_valid,
    output wire llr_ready,
    input wire signed [5:0] llr,
    output reg posterior_valid,
    output reg signed [6:0] posterior,
    output reg message_valid,
    output reg message_bit,
    output reg ok,
    output reg [15:0] iterations
);
  localparam integer M = 64, N = 128, K = 64, DEGREE = 8;
  localparam integer LIMIT = 6, OFFSET = 1, CHECK_MAX = 31, LLR_MAX = 24, TOP = 63;
  localparam [1:0] LOAD = 0, UPDATE = 1, SHOW = 2, SEND = 3;

  reg [0:N-1] h[0:M-1];
  integer columns[0:M*DEGREE-1];
  reg signed [6:0] posteriors[0:N-1];
  reg signed [5:0] checks[0:M*DEGREE-1];
  integer told[0:DEGREE-1];
  reg [1:0] state;
  integer at, i, j, size;
  reg odd, holds;

  function integer hold(input integer value, input integer most);
    hold = value > most ? most : value < -most ? -most : value;
  endfunction

  initial begin
    $readmemb("h.txt", h);
    j = 0;
    for (i = 0; i < M * N; i = i + 1) begin
      if (h[i/N][i%N]) begin
        columns[j] = i % N;
        j = j + 1;
      end
    end
  end

  assign llr_ready = state == LOAD;

  task update_row(input integer first);
    begin
      for (i = 0; i < DEGREE; i = i + 1)
        told[i] = hold(posteriors[columns[first+i]] - (iterations == 0 ? 6'sd0 : checks[first+i]), TOP);
      for (i = 0; i < DEGREE; i = i + 1) begin
        size = CHECK_MAX;
        odd = 0;
        for (j = 0; j < DEGREE; j = j + 1) begin
          if (j != i) begin
            if (told[j] < size && -told[j] < size) size = told[j] < 0 ? -told[j] : told[j];
            odd = odd ^ (told[j] < 0);
          end
        end
        size = 3 * size / 4 > OFFSET ? 3 * size / 4 - OFFSET : 0;
        checks[first+i] = odd ? -size : size;
`ifdef FAULT
        posteriors[columns[first+i]] = told[i] + checks[first+i];
`else
        posteriors[columns[first+i]] = hold(told[i] + checks[first+i], TOP);
`endif
      end
    end
  endtask

  task find_syndrome;
    begin
      holds = 1;
      odd = 0;
      for (i = 0; i < M * DEGREE; i = i + 1) begin
        odd = odd ^ (posteriors[columns[i]] < 0);
        if (i % DEGREE == DEGREE - 1 && odd) holds = 0;
      end
    end
  endtask

  task advance(input integer count, input [1:0] next);
    begin
      at <= at == count - 1 ? 0 : at + 1;
      if (at == count - 1) state <= next;
    end
  endtask

  always @(posedge clock) begin
    posterior_valid <= 0;
    message_valid <= 0;
    if (reset) begin
      state <= LOAD;
      at <= 0;
    end else if (state == LOAD) begin
      if (llr_valid) begin
        posteriors[at] = hold(llr, LLR_MAX);
        iterations <= 0;
        advance(N, UPDATE);
      end
    end else if (state == UPDATE) begin
      update_row(at * DEGREE);
      if (at == M - 1) begin
        find_syndrome;
        ok <= holds;
        iterations <= iterations + 1;
      end
      advance(M, SHOW);
    end else if (state == SHOW) begin
`ifndef QUIET
      posterior_valid <= 1;
`endif
      posterior <= posteriors[at];
      advance(N, ok || iterations == LIMIT ? SEND : UPDATE);
    end else begin
      message_valid <= 1;
      message_bit <= posteriors[at] < 0;
      advance(K, LOAD);
    end
  end
endmodule
