#include "table.h"
#include "board_limits.h"
#include "little_endian.h"
#include <string.h>

enum { LENGTH_BYTES = 2 };

// Each entry is its length and then its program.
static uint8_t table[BOARD_TABLE_BYTES];
static uint16_t used_bytes;
static uint16_t entries;

void table_clear(void) {
    used_bytes = entries = 0;
}

uint16_t table_entries(void) {
    return entries;
}

bool table_append(const uint8_t *program, uint16_t length) {
    if ((uint32_t)used_bytes + LENGTH_BYTES + length > sizeof table) {
        return false;
    }
    put_u16(table + used_bytes, length);
    memcpy(table + used_bytes + LENGTH_BYTES, program, length);
    used_bytes += LENGTH_BYTES + length;
    entries++;
    return true;
}

const uint8_t *table_find(uint16_t entry, uint16_t *length) {
    if (entry >= entries) {
        return NULL;
    }
    const uint8_t *at = table;
    while (entry--) {
        at += LENGTH_BYTES + get_u16(at);
    }
    *length = get_u16(at);
    return at + LENGTH_BYTES;
}
