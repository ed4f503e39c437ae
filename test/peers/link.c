/* A user of the emitted framer and deframer. `send` turns lines of hex into samples, and `receive` does the reverse. */
#include <stdio.h>
#include <string.h>

#include "demo.h"

static void print_packet(void *user, const demo_packet *packet)
{
    (void)user;
    for (size_t index = 0; index < packet->length; index++) printf("%02x", packet->payload[index]);
    putchar('\n');
}

static void send(void)
{
    static demo_framer framer;
    static uint8_t payload[DEMO_PAYLOAD_MAX], sent[DEMO_SENT_MAX];
    static char line[2 * DEMO_PAYLOAD_MAX + 2];

    demo_frame_begin(&framer);
    while (fgets(line, sizeof line, stdin) != NULL) {
        const size_t length = strlen(line) / 2;
        for (size_t index = 0; index < length; index++) sscanf(&line[2 * index], "%2hhx", &payload[index]);
        const size_t bytes = demo_frame(&framer, payload, length, sent);
        for (size_t bit = 0; bit < 8 * bytes; bit++) putchar((sent[bit / 8] << (bit % 8)) & 0x80 ? -32 : 32);
    }
}

static void receive(void)
{
    static demo_deframer deframer;
    int8_t samples[1000];

    demo_deframe_begin(&deframer);
    for (size_t size = 1, count; (count = fread(samples, 1, size, stdin)) > 0; size = 1 + (size * 7) % sizeof samples)
        demo_deframe(&deframer, samples, count, print_packet, NULL);
    demo_deframe_finish(&deframer, print_packet, NULL);
}

int main(int count, char **words)
{
    if (count > 1 && strcmp(words[1], "send") == 0) send();
    else receive();
    return 0;
}
