/* Layered min-sum as hardware people write it, sharing no code with the model, for `verify --command`.
 * Usage: own-decoder MATRIX [HABIT...], with a dense matrix of 64 rows and 128 columns.
 * A habit is one of the words that has() is asked about below. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { M = 64, N = 128, K = 64, ITERATIONS = 6, OFFSET = 1, CHECK_MAX = 31, LLR_MAX = 24, TOP = 63 };

static int h[M][N], checks[M][N], posteriors[N];
static int symmetric, no_freeze, truncates, clip_first, syndrome, sign, reversed, no_cap, no_clip, low_clip;

static int has(char **habits, const char *habit)
{
    while (*habits != NULL && strcmp(*habits, habit) != 0) habits++;
    return *habits != NULL;
}

static int hold(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

static int saturate(int value)
{
    return hold(value, symmetric ? -TOP : -TOP - 1, TOP);
}

static void update_row(int row)
{
    int inputs[N];
    for (int bit = 0; bit < N; bit++) inputs[bit] = saturate(posteriors[bit] - checks[row][bit]);
    for (int bit = 0; bit < N; bit++) {
        int size = 1 << 20, product = 1;
        if (!h[row][bit]) continue;
        for (int other = 0; other < N; other++) {
            const int told = clip_first ? hold(inputs[other], -CHECK_MAX, CHECK_MAX) : inputs[other];
            if (other == bit || !h[row][other]) continue;
            if (abs(told) < size) size = abs(told);
            if (told < 0) product = -product;
        }
        size = (3 * size + (truncates ? 0 : 2)) / 4;
        checks[row][bit] = product * hold(size - OFFSET, 0, no_cap ? TOP : CHECK_MAX);
        if (no_freeze || abs(posteriors[bit]) < TOP) posteriors[bit] = saturate(inputs[bit] + checks[row][bit]);
    }
}

static int is_decoded(void)
{
    for (int row = 0; row < M; row++) {
        int parity = 0;
        for (int bit = 0; bit < N; bit++) parity ^= h[row][bit] && posteriors[bit] < 0;
        if (parity) return 0;
    }
    for (int bit = 0; bit < K; bit++)
        if (posteriors[bit] == 0 && !syndrome) return 0;
    return 1;
}

static int decode(void)
{
    memset(checks, 0, sizeof checks);
    for (int iteration = 1; iteration <= ITERATIONS; iteration++) {
        /* Four layers of 16 rows. */
        for (int place = 0; place < M; place++) update_row(reversed ? place ^ 48 : place);
        printf("posteriors");
        for (int bit = 0; bit < N; bit++) printf(" %d", sign * posteriors[bit]);
        printf("\nchecks");
        for (int place = 0; place < M; place++) {
            const int row = reversed ? place ^ 48 : place;
            for (int bit = 0; bit < N; bit++)
                if (h[row][bit]) printf(" %d", sign * checks[row][bit]);
        }
        printf("\n");
        if (is_decoded()) return iteration;
    }
    return -1;
}

int main(int argc, char **argv)
{
    FILE *matrix = argc > 1 ? fopen(argv[1], "r") : NULL;
    for (int entry = 0; entry < M * N; entry++)
        if (matrix == NULL || fscanf(matrix, "%1d", &h[entry / N][entry % N]) != 1) return 2;
    symmetric = has(argv, "symmetric");
    no_freeze = has(argv, "no-freeze");
    truncates = has(argv, "truncate");
    clip_first = has(argv, "clip-first");
    syndrome = has(argv, "syndrome");
    sign = has(argv, "invert") ? -1 : 1;
    reversed = has(argv, "reversed");
    no_cap = has(argv, "no-cap");
    no_clip = has(argv, "no-clip");
    low_clip = has(argv, "low-clip");
    for (;;) {
        for (int bit = 0; bit < N; bit++) {
            int llr;
            if (scanf("%d", &llr) != 1) return 0;
            posteriors[bit] = no_clip ? sign * llr : hold(sign * llr, -LLR_MAX - low_clip, LLR_MAX);
        }
        int status = decode();
        for (int bit = 0; bit < K; bit++) putchar('0' + (posteriors[bit] < 0));
        printf(" %d\n", status);
    }
}
