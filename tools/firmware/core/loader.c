#include "loader.h"
#include "board_limits.h"
#include "crc32.h"
#include "program.h"
#include "table.h"
#include <string.h>

enum { ACTION_MORE, ACTION_STAGE, ACTION_RUN, ACTION_KEEP_SAFE, ACTION_APPEND };

static enum { EMPTY, UNFINISHED, STAGED } state;
static uint8_t loaded[BOARD_PROGRAM_BYTES];
static uint16_t loaded_bytes;
static uint16_t hold_offset;

static bool has_safe;
static uint8_t safe[BOARD_PROGRAM_BYTES];
static uint16_t safe_bytes;

static uint32_t last_crc;
static uint32_t safe_crc;

static enum status run_to_end(const uint8_t *program, uint16_t from, uint16_t length) {
    program_run(program + from, length - from);
    last_crc = crc32_of(program, length);
    return STATUS_DONE;
}

static enum status finish(uint8_t action) {
    if (!program_check(loaded, loaded_bytes, &hold_offset)) {
        return STATUS_BAD_PROGRAM;
    }
    switch (action) {
    case ACTION_STAGE:
        program_run(loaded, hold_offset);
        state = STAGED;
        return STATUS_DONE;
    case ACTION_RUN:
        return run_to_end(loaded, 0, loaded_bytes);
    case ACTION_KEEP_SAFE:
        memcpy(safe, loaded, loaded_bytes);
        safe_bytes = loaded_bytes;
        safe_crc = crc32_of(safe, safe_bytes);
        has_safe = true;
        return STATUS_DONE;
    default:
        return table_append(loaded, loaded_bytes) ? STATUS_DONE : STATUS_TOO_LARGE;
    }
}

enum status loader_load(uint8_t action, uint16_t offset, const uint8_t *piece, uint16_t length) {
    bool in_order = offset == 0 || (state == UNFINISHED && offset == loaded_bytes);
    loader_drop();
    if (action > ACTION_APPEND || !in_order) {
        return STATUS_BAD_ARGUMENTS;
    }
    if (length > sizeof loaded - offset) {
        return STATUS_TOO_LARGE;
    }
    memcpy(loaded + offset, piece, length);
    loaded_bytes = offset + length;
    if (action != ACTION_MORE) {
        return finish(action);
    }
    state = UNFINISHED;
    return STATUS_DONE;
}

enum status loader_commit(void) {
    if (state != STAGED) {
        return STATUS_NOTHING_TO_RUN;
    }
    loader_drop();
    return run_to_end(loaded, hold_offset, loaded_bytes);
}

enum status loader_run_safe(void) {
    loader_drop();
    return has_safe ? run_to_end(safe, 0, safe_bytes) : STATUS_NOTHING_TO_RUN;
}

enum status loader_recall(uint16_t entry) {
    uint16_t length;
    const uint8_t *program = table_find(entry, &length);
    if (!program) {
        return STATUS_BAD_ARGUMENTS;
    }
    loader_drop();
    return run_to_end(program, 0, length);
}

void loader_drop(void) {
    state = EMPTY;
}

uint32_t loader_last_crc(void) {
    return last_crc;
}

uint32_t loader_safe_crc(void) {
    return safe_crc;
}
