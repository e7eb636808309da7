#include "bench.h"
#include "board.h"
#include "controller.h"
#include <assert.h>
#include <string.h>

unsigned long bench_actions;
uint8_t bench_reply[MAX_WIRE_BYTES];
size_t bench_reply_bytes;

static uint8_t heard[MAX_WIRE_BYTES];
static size_t heard_bytes;

void board_send(uint8_t byte) {
    heard[heard_bytes++] = byte;
}

uint32_t board_configure_spi(uint8_t mode, uint32_t limit_hz) {
    assert(mode <= 3);
    return limit_hz >= 125000 ? 125000 : 0;
}

void board_transfer(uint8_t select, const uint8_t *sent, uint8_t *received, uint16_t length) {
    // Copied, so that the sanitiser sees every byte read and written.
    static uint8_t shifted[BOARD_PROGRAM_BYTES];
    assert(select < BOARD_SELECTS && length > 0);
    memcpy(shifted, sent, length);
    if (received) {
        memcpy(received, shifted, length);
    }
    bench_actions++;
}

void board_set_pin(uint8_t pin, bool high) {
    (void)high;
    assert(pin < BOARD_PINS);
    bench_actions++;
}

size_t bench_encode(const uint8_t *payload, size_t length, uint8_t *wire) {
    uint32_t crc = 0xFFFFFFFF;
    for (size_t bit = 0; bit < 8 * length; bit++) {
        crc = (crc >> 1) ^ (((crc ^ (payload[bit / 8] >> bit % 8)) & 1) ? 0xEDB88320 : 0);
    }
    size_t head = 1, end = 2;
    for (size_t at = 0; at < length + 4; at++) {
        uint8_t byte = at < length ? payload[at] : (uint8_t)(~crc >> 8 * (at - length));
        if (byte != 0) {
            wire[end++] = byte;
        }
        if (byte == 0 || end - head == 255) {
            wire[head] = (uint8_t)(end - head);
            head = end++;
        }
    }
    wire[head] = (uint8_t)(end - head);
    wire[0] = wire[end] = 0;
    return end + 1;
}

static void take_reply(void) {
    // Replies have no full piece, so a zero stands in for each piece's head.
    assert(heard_bytes >= 10);
    memcpy(bench_reply, heard + 2, heard_bytes - 2);
    for (size_t head = 1 + heard[1]; head < heard_bytes - 1; head += heard[head]) {
        assert(heard[head] != 0);
        bench_reply[head - 2] = 0;
    }
    bench_reply_bytes = heard_bytes - 7;
    uint8_t again[MAX_WIRE_BYTES];
    size_t again_bytes = bench_encode(bench_reply, bench_reply_bytes, again);
    assert(again_bytes == heard_bytes && memcmp(again, heard, heard_bytes) == 0);
    heard_bytes = 0;
}

unsigned bench_feed(const uint8_t *wire, size_t length) {
    unsigned replies = 0;
    for (size_t at = 0; at < length; at++) {
        controller_receive(wire[at]);
        if (heard_bytes > 0) {
            take_reply();
            replies++;
        }
    }
    return replies;
}
