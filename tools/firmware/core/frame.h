// Frames: COBS and CRC-32 between zeros.
#ifndef FRAME_H
#define FRAME_H

#include <stdbool.h>
#include <stdint.h>

enum { FRAME_CRC_BYTES = 4 };

struct frame {
    const uint8_t *payload;
    uint16_t length;
    uint32_t crc;
};

// Takes one byte from the line. If it ends a good frame, returns that frame, which lasts until the next call. Otherwise null.
const struct frame *frame_receive(uint8_t byte);

// Sends a payload of under 250 bytes, which never needs a full COBS piece. The buffer must have room for the CRC after it.
void frame_send(uint8_t *payload, uint8_t length);

#endif
