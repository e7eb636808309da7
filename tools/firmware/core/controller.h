// The controller of docs/controller-protocol.md. Call both functions from one loop, never from an interrupt.
#ifndef CONTROLLER_H
#define CONTROLLER_H

#include <stdint.h>

// Takes one byte from the host. If it ends a request, carries that out and sends the reply.
void controller_receive(uint8_t byte);

// Call once for each millisecond that has passed.
void controller_tick(void);

#endif
