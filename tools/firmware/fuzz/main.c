// Feeds the controller seeded junk and nearly right requests, and prints how often each status came.
#include "bench.h"
#include "board_limits.h"
#include "controller.h"
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HELLO = 1, CONFIGURE, LOAD, COMMIT, TRANSFER, STATUS, SAFE, RECALL, CLEAR, STATUSES = 8, ROOM_BYTES = 900 };

static uint64_t random_state;
static uint8_t sequence;
static unsigned long status_counts[STATUSES];

static unsigned below(unsigned limit) {
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (unsigned)(random_state >> 33) % limit;
}

static void fill(uint8_t *bytes, size_t length, unsigned least) {
    while (length--) {
        *bytes++ = (uint8_t)(least + below(256 - least));
    }
}

// Sends a good frame, and checks all that holds for any payload.
static void request(const uint8_t *payload, size_t length) {
    uint8_t wire[MAX_WIRE_BYTES];
    size_t wire_bytes = bench_encode(payload, length, wire);
    unsigned long actions = bench_actions;
    unsigned replies = bench_feed(wire, wire_bytes);
    if (length < 2 || length > BOARD_PAYLOAD_BYTES || payload[0] >= 0x80) {
        assert(replies == 0 && bench_actions == actions);
        return;
    }
    assert(replies == 1 && bench_reply[0] == payload[0] + 0x80 && bench_reply[1] == payload[1] && bench_reply[2] < STATUSES);
    assert(bench_reply[2] == 0 || (bench_reply_bytes == 3 && bench_actions == actions));
    status_counts[bench_reply[2]]++;
    if (below(8) == 0) {
        uint8_t first[MAX_WIRE_BYTES];
        size_t first_bytes = bench_reply_bytes;
        memcpy(first, bench_reply, first_bytes);
        actions = bench_actions;
        replies = bench_feed(wire, wire_bytes);
        assert(replies == 1 && bench_actions == actions);
        assert(bench_reply_bytes == first_bytes && memcmp(first, bench_reply, first_bytes) == 0);
    }
}

static void request_or_mutant(uint8_t *payload, size_t length) {
    payload[1] = sequence++;
    if (below(8) == 0) {
        payload[below(length)] = (uint8_t)(below(2) ? below(256) : 255 * below(2));
    }
    request(payload, below(16) == 0 ? below(length + 3) : length);
}

static size_t random_step(uint8_t *step) {
    static const uint8_t codes[] = {0, 0, 0, 1, 2, 3, 1, 2, 3, 4, 0x10, 0x1F, 0x23, 0x2B, 0xF0, 0xFF};
    step[0] = codes[below(sizeof codes)];
    step[1] = (uint8_t)below(step[0] >= 1 && step[0] <= 3 ? BOARD_PINS : BOARD_SELECTS);
    if (step[0] == 0) {
        step[2] = (uint8_t)(1 + below(40));
        step[3] = 0;
        return 4 + step[2];
    }
    return step[0] == 4 ? 1 : 2 + (step[0] >> 4) * ((step[0] & 15) + 1);
}

static void load_program(void) {
    uint8_t program[ROOM_BYTES], payload[ROOM_BYTES] = {0};
    size_t length = 0, offset = 0, wanted = below(4) ? below(30) : below(BOARD_PROGRAM_BYTES + 20);
    fill(program, sizeof program, 0);
    while (length < wanted) {
        length += random_step(program + length);
    }
    do {
        size_t piece = 1 + below(BOARD_PAYLOAD_BYTES - 5);
        piece = piece < length - offset ? piece : length - offset;
        payload[0] = LOAD;
        payload[2] = (uint8_t)(offset + piece < length ? 0 : 1 + below(4));
        payload[3] = (uint8_t)offset;
        payload[4] = (uint8_t)(offset >> 8);
        memcpy(payload + 5, program + offset, piece);
        request_or_mutant(payload, 5 + piece);
        offset += piece;
    } while (offset < length);
}

static void send_command(void) {
    static const uint8_t lengths[] = {2, 2, 10, 5, 2, 4, 2, 2, 4, 2, 2};
    uint8_t payload[48];
    fill(payload, sizeof payload, 0);
    payload[0] = (uint8_t)below(sizeof lengths);
    payload[2] = (uint8_t)(payload[0] == CONFIGURE ? 1 : below(BOARD_SELECTS + 1));
    payload[3] = (uint8_t)(payload[0] == CONFIGURE ? below(5) : 0);
    payload[9] = 0; // CONFIGURE's watchdog is short enough to trip.
    request_or_mutant(payload, lengths[payload[0]] + (payload[0] == TRANSFER ? below(34) : 0));
}

static void send_random_payload(void) {
    uint8_t payload[BOARD_PAYLOAD_BYTES + 8];
    fill(payload, sizeof payload, below(2));
    payload[0] = (uint8_t)below(below(4) ? CLEAR + 1 : 256);
    request(payload, below(2) ? below(sizeof payload) : sizeof payload - below(20));
}

// Raw junk, or a request that is cut off or has a flipped bit. Nothing may come of it, and the next request must be answered.
static void send_junk(void) {
    uint8_t wire[MAX_WIRE_BYTES];
    size_t length = below(sizeof wire);
    fill(wire, length, below(2));
    if (below(2)) {
        const uint8_t transfer[] = {TRANSFER, sequence++, 0, 0x5A};
        length = bench_encode(transfer, sizeof transfer, wire);
        if (below(2)) {
            wire[1 + below(length - 2)] ^= (uint8_t)(1 << below(8));
        } else {
            length = below(length - 2);
        }
    }
    unsigned long actions = bench_actions;
    unsigned replies = bench_feed(wire, length);
    const uint8_t hello[] = {HELLO, sequence++};
    request(hello, sizeof hello);
    assert(replies == 0 && bench_actions == actions && bench_reply[2] == 0);
}

static void pass_time(void) {
    for (unsigned left_ms = below(100); left_ms > 0; left_ms--) {
        controller_tick();
    }
}

// Only here is time exact: each request restarts the watchdog, which trips on the first tick after its period.
static void check_watchdog(void) {
    const uint8_t period_ms = 5;
    const uint8_t configure[] = {CONFIGURE, sequence++, 1, 0, 0x40, 0x42, 0x0F, 0, period_ms, 0};
    request(configure, sizeof configure);
    for (int quiet_ms = 0; quiet_ms <= period_ms + 1; quiet_ms++) {
        for (int tick = 0; tick < quiet_ms; tick++) {
            controller_tick();
        }
        const uint8_t status[] = {STATUS, sequence++};
        request(status, sizeof status);
        assert(bench_reply[2] == (quiet_ms > period_ms ? 4 : 0));
    }
}

int main(int count, char **arguments) {
    static void (*const moves[])(void) = {load_program, load_program,        send_command, send_command,
                                          send_command, send_random_payload, send_junk,    pass_time};
    if (count != 3) {
        fputs("usage: fuzz SEED ROUNDS\n", stderr);
        return 2;
    }
    random_state = strtoull(arguments[1], NULL, 10);
    const uint8_t too_soon[] = {STATUS, sequence++};
    request(too_soon, sizeof too_soon);
    for (unsigned long rounds = strtoul(arguments[2], NULL, 10); rounds > 0; rounds--) {
        moves[below(sizeof moves / sizeof *moves)]();
    }
    check_watchdog();
    for (int status = 0; status < STATUSES; status++) {
        printf("status %d: %lu\n", status, status_counts[status]);
    }
    printf("actions: %lu\n", bench_actions);
    return 0;
}
