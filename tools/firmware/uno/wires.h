#ifndef WIRES_H
#define WIRES_H

// Drives the selects high and the pins low.
void wires_start(void);

#endif
