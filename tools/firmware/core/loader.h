// The programs that the controller holds: the one being loaded or staged, the safe one, and those of the table.
#ifndef LOADER_H
#define LOADER_H

#include "status.h"
#include <stdint.h>

enum status loader_load(uint8_t action, uint16_t offset, const uint8_t *piece, uint16_t length);
enum status loader_commit(void);
enum status loader_run_safe(void);
enum status loader_recall(uint16_t entry);

// Drops any loaded or staged program.
void loader_drop(void);

uint32_t loader_last_crc(void);
uint32_t loader_safe_crc(void);

#endif
