"""Usage: deframe.py DEFRAMER KEYWORDS FILE...

Runs one of gr-satellites' deframers, made with a JSON object of keywords, on each file of int8 samples that are
positive for 0. Prints each file's frames, in hex, as one JSON list a line.
"""

import importlib
import json
import os
import sys
import time

# The whole program uploads what it decodes. Only its deframers run here, and on arrays.
os.environ["GR_SATELLITES_SUBMIT_TLM"] = "0"

import numpy
import pmt
from gnuradio import blocks, gr, pdu

# Version 4.4 looks for these where GNU Radio 3.9 had them.
for name in ("byte_t", "float_t", "complex_t"):
    setattr(blocks, name, getattr(gr.types, name))
for name in ("pdu_to_tagged_stream", "tagged_stream_to_pdu", "pdu_set", "pdu_filter"):
    setattr(blocks, name, getattr(pdu, name))

CLEAN_SAMPLE = 32
FILLER = 40_000
QUIET_SECONDS = 0.6


def wait_until_idle():
    """Messages that are still on their way are dropped when a flowgraph ends, so this one never does."""
    while True:
        before = time.process_time()
        time.sleep(QUIET_SECONDS)
        if time.process_time() - before < QUIET_SECONDS / 50:
            return


def deframe(make, path):
    samples = numpy.fromfile(path, numpy.int8).astype(numpy.float32) / -CLEAN_SAMPLE
    padded = numpy.concatenate([samples, numpy.zeros(FILLER, numpy.float32)])
    graph, source, frames, deframer = gr.top_block(), Samples(padded), blocks.message_debug(), make()
    graph.connect(source, deframer)
    graph.msg_connect((deframer, "out"), (frames, "store"))
    graph.start()
    while len(source.rest) > 0:
        time.sleep(0.02)
    wait_until_idle()
    graph.stop()
    graph.wait()
    return [bytes(pmt.u8vector_elements(pmt.cdr(frames.get_message(i)))).hex() for i in range(frames.num_messages())]


class Samples(gr.sync_block):
    """An array, and then nothing, with no end."""

    def __init__(self, samples):
        super().__init__("samples", None, [numpy.float32])
        self.rest = samples

    def work(self, _, outputs):
        count = min(len(self.rest), len(outputs[0]))
        outputs[0][:count], self.rest = self.rest[:count], self.rest[count:]
        if count == 0:
            time.sleep(0.1)
        return count


def main(name, keywords, *paths):
    deframer = getattr(importlib.import_module("satellites.components.deframers"), f"{name}_deframer")
    for path in paths:
        print(json.dumps(deframe(lambda: deframer(**json.loads(keywords)), path)), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
