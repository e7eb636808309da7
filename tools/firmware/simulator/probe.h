// A logic analyser on the board's wires. docs/firmware.md describes its log.
#ifndef PROBE_H
#define PROBE_H

#include <simavr/sim_avr.h>
#include <stdio.h>

void probe_attach(avr_t *avr, FILE *log);

// Call after every instruction, so that the shortest glitch is seen.
void probe_sample(const avr_t *avr);

// Logs one line, after the simulated time.
void probe_log(const avr_t *avr, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
