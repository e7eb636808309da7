#include "program.h"
#include "board.h"
#include "little_endian.h"
#include <stddef.h>

enum { STEP_WRITE, STEP_LOW, STEP_HIGH, STEP_PULSE, STEP_HOLD, FIRST_WORDS_STEP = 0x10 };
enum { WRITE_HEAD_BYTES = 4, WORDS_HEAD_BYTES = 2, PIN_STEP_BYTES = 2 };

static uint8_t word_bytes(uint8_t code) {
    return code >> 4;
}

static uint8_t word_count(uint8_t code) {
    return (code & 15) + 1;
}

// The size of a step, or 0 if it is bad or does not end within `left` bytes.
static uint16_t step_bytes(const uint8_t *step, uint16_t left) {
    if (step[0] >= FIRST_WORDS_STEP) {
        uint16_t size = WORDS_HEAD_BYTES + word_bytes(step[0]) * word_count(step[0]);
        return size <= left && step[1] < BOARD_SELECTS ? size : 0;
    }
    switch (step[0]) {
    case STEP_WRITE: {
        if (left < WRITE_HEAD_BYTES || step[1] >= BOARD_SELECTS) {
            return 0;
        }
        // Compared before the head is added, since that sum can wrap where int has 16 bits.
        uint16_t length = get_u16(step + 2);
        return length > 0 && length <= left - WRITE_HEAD_BYTES ? WRITE_HEAD_BYTES + length : 0;
    }
    case STEP_LOW:
    case STEP_HIGH:
    case STEP_PULSE:
        return left >= PIN_STEP_BYTES && step[1] < BOARD_PINS ? PIN_STEP_BYTES : 0;
    case STEP_HOLD:
        return 1;
    default:
        return 0;
    }
}

bool program_check(const uint8_t *program, uint16_t length, uint16_t *hold_offset) {
    bool held = false;
    *hold_offset = 0;
    for (uint16_t at = 0; at < length;) {
        uint16_t size = step_bytes(program + at, length - at);
        if (size == 0) {
            return false;
        }
        if (program[at] == STEP_HOLD) {
            if (held) {
                return false;
            }
            held = true;
            *hold_offset = at;
        }
        at += size;
    }
    return true;
}

static void run_step(const uint8_t *step) {
    uint8_t code = step[0];
    if (code >= FIRST_WORDS_STEP) {
        for (uint8_t word = 0; word < word_count(code); word++) {
            board_transfer(step[1], step + WORDS_HEAD_BYTES + word * word_bytes(code), NULL, word_bytes(code));
        }
    } else if (code == STEP_WRITE) {
        board_transfer(step[1], step + WRITE_HEAD_BYTES, NULL, get_u16(step + 2));
    } else if (code != STEP_HOLD) {
        board_set_pin(step[1], code != STEP_LOW);
        if (code == STEP_PULSE) {
            board_set_pin(step[1], false);
        }
    }
}

void program_run(const uint8_t *steps, uint16_t length) {
    for (uint16_t at = 0; at < length; at += step_bytes(steps + at, length - at)) {
        run_step(steps + at);
    }
}
