/* Usage: libfec SECONDS. Runs our code and libfec in turn on the frames in the files "messages" and "llrs".
 * For each job it prints a line: the least CPU time that a frame took and the wrong bits, ours and then libfec's.
 * Built with -DREED_SOLOMON it takes ccsds-rs:basis=conventional, and otherwise conv-k7. With -DVOLK a second
 * line has VOLK's Viterbi decoder in libfec's place. */
#define _POSIX_C_SOURCE 199309L
#include <fec.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifdef VOLK
#include <volk/volk.h>
#endif

#include "demo.h"

#define MOST_FRAMES ((1u << 22) / DEMO_CODEWORD_BITS)

typedef void job(size_t frame);

static uint8_t messages[MOST_FRAMES][DEMO_MESSAGE_BYTES];
static int8_t llr[MOST_FRAMES][DEMO_CODEWORD_BITS];
static uint8_t output[MOST_FRAMES][DEMO_CODEWORD_BYTES];
static demo_decoder work;
static size_t frames;
static double seconds;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The first `bytes` of each frame's output should be those at `right`. */
static void compare(job *ours, job *theirs, const uint8_t *right, size_t bytes)
{
    job *const jobs[2] = {ours, theirs};
    double least[2] = {1e9, 1e9};
    long wrong[2] = {0, 0};
    for (const double end = now() + seconds; now() < end;) {
        for (int side = 0; side < 2; side++) {
            memset(output, 0, sizeof output);
            const double start = now();
            for (size_t frame = 0; frame < frames; frame++) {
                jobs[side](frame);
            }
            const double taken = (now() - start) / (double)frames;
            least[side] = (taken < least[side]) ? taken : least[side];
            wrong[side] = 0;
            for (size_t byte = 0; byte < frames * bytes; byte++) {
                wrong[side] += __builtin_popcount(output[byte / bytes][byte % bytes] ^ right[byte]);
            }
        }
    }
    printf("%g %ld %g %ld\n", least[0], wrong[0], least[1], wrong[1]);
}

#ifdef REED_SOLOMON
static uint8_t words[MOST_FRAMES][DEMO_CODEWORD_BYTES];

static void our_encode(size_t frame)
{
    demo_encode(messages[frame], output[frame]);
}

static void their_encode(size_t frame)
{
    memcpy(output[frame], messages[frame], DEMO_MESSAGE_BYTES);
    encode_rs_8(output[frame], &output[frame][DEMO_MESSAGE_BYTES], 0);
}

static void our_decode(size_t frame)
{
    demo_decode_hard(&work, words[frame], output[frame]);
}

static void their_decode(size_t frame)
{
    memcpy(output[frame], words[frame], DEMO_CODEWORD_BYTES);
    decode_rs_8(output[frame], NULL, 0, 0);
}

/* Encoding, and then decoding with 0, 8 and 16 wrong bytes. */
static void run(void)
{
    for (size_t frame = 0; frame < frames; frame++) {
        their_encode(frame);
    }
    memcpy(words, output, sizeof words);
    compare(our_encode, their_encode, words[0], DEMO_CODEWORD_BYTES);
    for (int errors = 0; errors <= 16; errors += 8) {
        for (size_t frame = 0; frame < frames; frame++) {
            for (int error = errors - 8; error >= 0 && error < errors; error++) {
                words[frame][15 * error + rand() % 15] ^= (uint8_t)(1 + rand() % 255);
            }
        }
        compare(our_decode, their_decode, messages[0], DEMO_MESSAGE_BYTES);
    }
}
#else
static unsigned char symbols[MOST_FRAMES][DEMO_CODEWORD_BITS];
static void *viterbi;

static void our_decode(size_t frame)
{
    demo_decode(&work, llr[frame], output[frame]);
}

static void their_decode(size_t frame)
{
    init_viterbi27(viterbi, 0);
    update_viterbi27_blk(viterbi, symbols[frame], DEMO_CODEWORD_BITS / 2);
    chainback_viterbi27(viterbi, output[frame], DEMO_MESSAGE_BITS, 0);
}

static int polynomials[2] = {0x4f, 0x6d};

#ifdef VOLK
#define STEPS (DEMO_CODEWORD_BITS / 2)

static _Alignas(64) unsigned char branches[64];

/* VOLK's kernel only adds, compares and selects. The traceback is as quick as we could make it. */
static void volk_decode(size_t frame)
{
    static _Alignas(64) unsigned char metrics[2][64];
    static _Alignas(64) uint64_t choices[STEPS];
    unsigned int state = 0;

    memset(metrics[0], 63, sizeof metrics[0]);
    metrics[0][0] = 0;
    volk_8u_x4_conv_k7_r2_8u(metrics[1], metrics[0], symbols[frame], (unsigned char *)choices, DEMO_MESSAGE_BITS, 6,
        branches);
    for (size_t byte = DEMO_MESSAGE_BYTES; byte-- > 0;) {
#pragma GCC unroll 8
        for (size_t bit = 8; bit-- > 0;) {
            state = (state >> 1) | (unsigned int)((choices[8 * byte + bit + 6] >> (state >> 2)) & 1) << 7;
        }
        output[frame][byte] = (uint8_t)state;
    }
}

/* VOLK keeps only the top four bits of a sum of symbols, so they are stretched to suit it. */
static void run_volk(void)
{
    for (int state = 0; state < 64; state++) {
        branches[state] = __builtin_parity(2 * (state % 32) & polynomials[state / 32]) ? 255 : 0;
    }
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t bit = 0; bit < DEMO_CODEWORD_BITS; bit++) {
            const int symbol = 128 - (int)(12 / DEMO_LLR_SCALE * llr[frame][bit]);
            symbols[frame][bit] = (unsigned char)((symbol < 0) ? 0 : (symbol > 255) ? 255 : symbol);
        }
    }
    compare(our_decode, volk_decode, messages[0], DEMO_MESSAGE_BYTES);
}
#endif

static void run(void)
{
    set_viterbi27_polynomial(polynomials);
    viterbi = create_viterbi27(DEMO_MESSAGE_BITS);
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t bit = 0; bit < DEMO_CODEWORD_BITS; bit++) {
            symbols[frame][bit] = (unsigned char)(128 - llr[frame][bit]);
        }
    }
    compare(our_decode, their_decode, messages[0], DEMO_MESSAGE_BYTES);
#ifdef VOLK
    run_volk();
#endif
}
#endif

int main(int count, char **arguments)
{
    FILE *const sent = fopen("messages", "rb");
    FILE *const received = fopen("llrs", "rb");
    if (count != 2 || sent == NULL || received == NULL) {
        return 2;
    }
    seconds = atof(arguments[1]);
    frames = fread(messages, sizeof messages[0], MOST_FRAMES, sent);
    if (fread(llr, sizeof llr[0], frames, received) != frames) {
        return 2;
    }
    run();
    return 0;
}
