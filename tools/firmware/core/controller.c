#include "controller.h"
#include "board.h"
#include "frame.h"
#include "little_endian.h"
#include "loader.h"
#include "table.h"

enum { HELLO = 1, CONFIGURE, LOAD, COMMIT, TRANSFER, STATUS, SAFE, RECALL, CLEAR, REPLY_FLAG = 0x80 };
enum { VERSION = 1, REQUEST_HEAD_BYTES = 2, REPLY_HEAD_BYTES = 3, MAX_TRANSFER_BYTES = 32, MAX_NAME_BYTES = 24, HELLO_BYTES = 11 };

static const BOARD_ROM char name[MAX_NAME_BYTES] = BOARD_NAME;

// What commands that need a session are told: STATUS_DONE while there is one.
static enum status session = STATUS_NOT_CONFIGURED;
static uint16_t watchdog_ms;
static uint16_t watchdog_left_ms;

// The last reply is kept for a repeat. HELLO's is the longest.
static uint8_t reply[REPLY_HEAD_BYTES + HELLO_BYTES + MAX_NAME_BYTES + FRAME_CRC_BYTES];
static uint8_t reply_bytes;
static bool remembers_request;
static uint32_t request_crc;

static uint8_t *add_result(uint8_t length) {
    uint8_t *result = reply + reply_bytes;
    reply_bytes += length;
    return result;
}

static enum status hello(void) {
    *add_result(1) = VERSION;
    put_u16(add_result(2), BOARD_PAYLOAD_BYTES);
    put_u16(add_result(2), BOARD_PROGRAM_BYTES);
    put_u32(add_result(4), BOARD_TABLE_BYTES);
    *add_result(1) = BOARD_SELECTS;
    *add_result(1) = BOARD_PINS;
    for (uint8_t at = 0; at < MAX_NAME_BYTES && name[at] != 0; at++) {
        *add_result(1) = (uint8_t)name[at];
    }
    return STATUS_DONE;
}

static enum status configure(const uint8_t *arguments, uint16_t length) {
    if (length != 8 || arguments[0] != VERSION || arguments[1] > 3) {
        return STATUS_BAD_ARGUMENTS;
    }
    uint32_t clock_hz = board_configure_spi(arguments[1], get_u32(arguments + 2));
    if (clock_hz == 0) {
        return STATUS_BAD_ARGUMENTS;
    }
    watchdog_left_ms = watchdog_ms = get_u16(arguments + 6);
    loader_drop();
    table_clear();
    session = STATUS_DONE;
    put_u32(add_result(4), clock_hz);
    return STATUS_DONE;
}

static enum status load(const uint8_t *arguments, uint16_t length) {
    if (length < 3) {
        loader_drop();
        return STATUS_BAD_ARGUMENTS;
    }
    return loader_load(arguments[0], get_u16(arguments + 1), arguments + 3, length - 3);
}

static enum status transfer(const uint8_t *arguments, uint16_t length) {
    if (length < 2 || length > 1 + MAX_TRANSFER_BYTES || arguments[0] >= BOARD_SELECTS) {
        return STATUS_BAD_ARGUMENTS;
    }
    board_transfer(arguments[0], arguments + 1, add_result((uint8_t)(length - 1)), length - 1);
    return STATUS_DONE;
}

static enum status report(void) {
    put_u32(add_result(4), loader_last_crc());
    put_u32(add_result(4), loader_safe_crc());
    put_u16(add_result(2), table_entries());
    return STATUS_DONE;
}

static enum status clear(void) {
    table_clear();
    return STATUS_DONE;
}

static enum status carry_out(uint8_t command, const uint8_t *arguments, uint16_t length) {
    if (command < HELLO || command > CLEAR) {
        return STATUS_UNKNOWN_COMMAND;
    }
    if (session != STATUS_DONE && command != HELLO && command != CONFIGURE && command != SAFE) {
        return session;
    }
    switch (command) {
    case HELLO:
        return hello();
    case CONFIGURE:
        return configure(arguments, length);
    case LOAD:
        return load(arguments, length);
    case COMMIT:
        return length == 0 ? loader_commit() : STATUS_BAD_ARGUMENTS;
    case TRANSFER:
        return transfer(arguments, length);
    case STATUS:
        return length == 0 ? report() : STATUS_BAD_ARGUMENTS;
    case SAFE:
        return length == 0 ? loader_run_safe() : STATUS_BAD_ARGUMENTS;
    case RECALL:
        return length == 2 ? loader_recall(get_u16(arguments)) : STATUS_BAD_ARGUMENTS;
    default:
        return length == 0 ? clear() : STATUS_BAD_ARGUMENTS;
    }
}

void controller_receive(uint8_t byte) {
    const struct frame *request = frame_receive(byte);
    if (!request || request->payload[0] >= REPLY_FLAG) {
        return;
    }
    watchdog_left_ms = watchdog_ms;
    if (!remembers_request || request->crc != request_crc) {
        remembers_request = true;
        request_crc = request->crc;
        reply_bytes = REPLY_HEAD_BYTES;
        reply[0] = request->payload[0] | REPLY_FLAG;
        reply[1] = request->payload[1];
        reply[2] = (uint8_t)carry_out(request->payload[0], request->payload + REQUEST_HEAD_BYTES, request->length - REQUEST_HEAD_BYTES);
    }
    frame_send(reply, reply_bytes);
}

void controller_tick(void) {
    if (session != STATUS_DONE || watchdog_ms == 0) {
        return;
    }
    // The first tick may come at once, so the trip is on the tick after the count ends: never early.
    if (watchdog_left_ms > 0) {
        watchdog_left_ms--;
        return;
    }
    loader_run_safe();
    session = STATUS_TRIPPED;
    remembers_request = false;
}
