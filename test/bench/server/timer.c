/* Usage: timer LLRS batch|single SECONDS. Decodes the frames in the file LLRS again and again, and
 * prints the least CPU time that a frame took, then the mean number of iterations. */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "demo.h"

#define MOST_BYTES (1u << 23)
#define MOST_FRAMES (MOST_BYTES / DEMO_CODEWORD_BITS)

#ifdef DEMO_MAX_ITERATIONS
#define MOST_ITERATIONS DEMO_MAX_ITERATIONS
#else
#define MOST_ITERATIONS 1
#endif

static int8_t llr[MOST_BYTES];
static uint8_t messages[MOST_BYTES];
static int16_t status[MOST_FRAMES];
static demo_batch_decoder batch_work;
static demo_decoder work;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int count, char **words)
{
    FILE *file = (count == 4) ? fopen(words[1], "rb") : NULL;
    if (file == NULL || !demo_cpu_supported()) {
        return 2;
    }
    const size_t frames = fread(llr, DEMO_CODEWORD_BITS, MOST_FRAMES, file);
    const int single = strcmp(words[2], "single") == 0;
    const double end = now() + atof(words[3]);
    double least = 1e9;
    do {
        const double start = now();
        if (single) {
            for (size_t frame = 0; frame < frames; frame++) {
                status[frame] = (int16_t)demo_decode(&work, &llr[frame * DEMO_CODEWORD_BITS], messages);
            }
        } else {
            demo_decode_batch(&batch_work, llr, frames, messages, status);
        }
        const double taken = now() - start;
        least = (taken < least) ? taken : least;
    } while (now() < end);

    double iterations = 0;
    for (size_t frame = 0; frame < frames; frame++) {
        iterations += (status[frame] < 0) ? MOST_ITERATIONS : status[frame];
    }
    printf("%g %g\n", least / (double)frames, iterations / (double)frames);
    return 0;
}
