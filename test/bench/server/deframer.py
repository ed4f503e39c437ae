"""Usage: deframer.py LINK SAMPLES COPIES. Runs gr-satellites' deframer block, alone, on copies of an array of int8 samples.

Prints the processor time of the flowgraph, without Python's start-up, and the packets found.
"""
import os
import sys
import time

os.environ["GR_SATELLITES_SUBMIT_TLM"] = "0"

import numpy as np
from gnuradio import blocks, gr, pdu

# Debian's gr-satellites 4.4 uses the names of GNU Radio 3.9.
for name in ("byte_t", "float_t", "complex_t"):
    setattr(blocks, name, getattr(gr.types, name))
for name in ("pdu_to_tagged_stream", "tagged_stream_to_pdu", "pdu_set", "pdu_filter"):
    setattr(blocks, name, getattr(pdu, name))

from satellites.components import deframers

link, path, copies = sys.argv[1:]
samples = np.fromfile(path, np.int8) / -32.0
deframer = deframers.ax100_deframer("ASM") if link == "ax100-golay" else deframers.ccsds_concatenated_deframer()
graph, packets = gr.top_block(), blocks.message_debug()
source, head = blocks.vector_source_f(samples.tolist(), True), blocks.head(gr.sizeof_float, int(copies) * samples.size)
graph.connect(source, head, deframer)
graph.msg_connect((deframer, "out"), (packets, "store"))
start = time.process_time()
graph.run()
print(time.process_time() - start, packets.num_messages())
