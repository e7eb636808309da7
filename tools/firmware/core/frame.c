#include "frame.h"
#include "board.h"
#include "crc32.h"
#include "little_endian.h"
#include <stddef.h>

enum { MIN_PAYLOAD_BYTES = 2, FULL_PIECE = 0xFF };

// Bytes are unstuffed as they come, so only the decoded frame takes RAM.
static uint8_t decoded[BOARD_PAYLOAD_BYTES + FRAME_CRC_BYTES];
static uint16_t decoded_bytes;
static uint8_t left_in_piece;
static bool zero_follows;
static bool too_long;

static inline void append(uint8_t byte) {
    if (decoded_bytes < sizeof decoded) {
        decoded[decoded_bytes++] = byte;
    } else {
        too_long = true;
    }
}

static const struct frame *finish(void) {
    static struct frame frame;
    bool whole = !too_long && left_in_piece == 0 && decoded_bytes >= MIN_PAYLOAD_BYTES + FRAME_CRC_BYTES;
    if (whole) {
        frame.payload = decoded;
        frame.length = decoded_bytes - FRAME_CRC_BYTES;
        frame.crc = crc32_of(decoded, frame.length);
    }
    decoded_bytes = left_in_piece = 0;
    zero_follows = too_long = false;
    return whole && frame.crc == get_u32(decoded + frame.length) ? &frame : NULL;
}

const struct frame *frame_receive(uint8_t byte) {
    if (byte == 0) {
        return finish();
    }
    if (left_in_piece > 0) {
        left_in_piece--;
        append(byte);
    } else {
        if (zero_follows) {
            append(0);
        }
        left_in_piece = byte - 1;
        zero_follows = byte != FULL_PIECE;
    }
    return NULL;
}

void frame_send(uint8_t *payload, uint8_t length) {
    put_u32(payload + length, crc32_of(payload, length));
    length += FRAME_CRC_BYTES;
    board_send(0);
    for (uint8_t at = 0; at <= length; at++) {
        uint8_t end = at;
        while (end < length && payload[end] != 0) {
            end++;
        }
        board_send(end - at + 1);
        while (at < end) {
            board_send(payload[at++]);
        }
    }
    board_send(0);
}
