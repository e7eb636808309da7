// Joins the chip's UART to a new pseudo-terminal.
#ifndef SERIAL_H
#define SERIAL_H

#include <simavr/sim_avr.h>

// Returns the path for the host to open, or null with errno set.
const char *serial_attach(avr_t *avr);

// Starts sending the chip what the host has written, with no gap between bytes.
void serial_poll(avr_t *avr);

#endif
