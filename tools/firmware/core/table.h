// The table of stored programs.
#ifndef TABLE_H
#define TABLE_H

#include <stdbool.h>
#include <stdint.h>

void table_clear(void);

uint16_t table_entries(void);

// False if there is no room.
bool table_append(const uint8_t *program, uint16_t length);

// Null if there is no such entry.
const uint8_t *table_find(uint16_t entry, uint16_t *length);

#endif
