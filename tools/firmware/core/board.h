// All that the controller needs from a board. Each call returns when its work is done.
#ifndef BOARD_H
#define BOARD_H

#include "board_limits.h"
#include <stdbool.h>
#include <stdint.h>

void board_send(uint8_t byte);

// Takes the fastest clock that is not above the limit, and returns it. If there is none, changes nothing and returns 0.
uint32_t board_configure_spi(uint8_t mode, uint32_t limit_hz);

// One select period, MSB first, and then at least 1 us with the select high. `received` may be null.
void board_transfer(uint8_t select, const uint8_t *sent, uint8_t *received, uint16_t length);

// Drives a pin, and waits at least 1 us.
void board_set_pin(uint8_t pin, bool high);

#endif
