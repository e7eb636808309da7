// What an Arduino Uno or Nano has room for.
#ifndef BOARD_LIMITS_H
#define BOARD_LIMITS_H

#define BOARD_NAME "Beamformer ATmega328P"
#define BOARD_PAYLOAD_BYTES 256
#define BOARD_PROGRAM_BYTES 512
#define BOARD_TABLE_BYTES 256
#define BOARD_SELECTS 9
#define BOARD_PINS 6

// An AVR copies plain constants into RAM. The fuzz test builds with these limits on a PC.
#ifdef __AVR__
#define BOARD_ROM __flash
#else
#define BOARD_ROM
#endif

#endif
