"""Usage: timing.py LINK SAMPLES COPIES. Runs gr-satellites' deframer block, alone, on copies of an array of int8 samples.

Prints the processor time of the flowgraph, without Python's start-up, and the packets found.
"""
import sys
import time

import deframe  # Turns uploads off, and restores the names that version 4.4 needs.
import numpy as np
from gnuradio import blocks, gr
from satellites.components import deframers

link, path, copies = sys.argv[1:]
samples = np.fromfile(path, np.int8) / -deframe.CLEAN_SAMPLE
deframer = deframers.ax100_deframer("ASM") if link == "ax100-golay" else deframers.ccsds_concatenated_deframer()
graph, packets = gr.top_block(), blocks.message_debug()
source, head = blocks.vector_source_f(samples.tolist(), True), blocks.head(gr.sizeof_float, int(copies) * samples.size)
graph.connect(source, head, deframer)
graph.msg_connect((deframer, "out"), (packets, "store"))
start = time.process_time()
graph.run()
print(time.process_time() - start, packets.num_messages())
