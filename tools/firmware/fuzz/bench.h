// A board that only watches, and the host's side of the framing, written apart from the controller's.
#ifndef BENCH_H
#define BENCH_H

#include <stddef.h>
#include <stdint.h>

enum { MAX_WIRE_BYTES = 1024 };

// Select periods and pin steps so far.
extern unsigned long bench_actions;

// Stuffs a payload and its CRC, between zeros. Returns the length on the wire.
size_t bench_encode(const uint8_t *payload, size_t length, uint8_t *wire);

// Gives the controller some bytes, and returns how many replies came. Each must be well framed, and the last is kept.
unsigned bench_feed(const uint8_t *wire, size_t length);

extern uint8_t bench_reply[MAX_WIRE_BYTES];
extern size_t bench_reply_bytes;

#endif
