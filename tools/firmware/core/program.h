// Programs: lists of steps that shift bytes and move pins.
#ifndef PROGRAM_H
#define PROGRAM_H

#include <stdbool.h>
#include <stdint.h>

// Whether every step can be run. If so, `hold_offset` is where the HOLD is, or 0 if there is none.
bool program_check(const uint8_t *program, uint16_t length, uint16_t *hold_offset);

// Runs whole steps of a checked program.
void program_run(const uint8_t *steps, uint16_t length);

#endif
