#include "crc32.h"
#include "board_limits.h"

// The CRC is linear: an entry is the XOR of one constant for each bit that is set in its index.
#define BIT_0(crc) (crc), (crc) ^ 0x77073096
#define BIT_1(crc) BIT_0(crc), BIT_0((crc) ^ 0xEE0E612C)
#define BIT_2(crc) BIT_1(crc), BIT_1((crc) ^ 0x076DC419)
#define BIT_3(crc) BIT_2(crc), BIT_2((crc) ^ 0x0EDB8832)
#define BIT_4(crc) BIT_3(crc), BIT_3((crc) ^ 0x1DB71064)
#define BIT_5(crc) BIT_4(crc), BIT_4((crc) ^ 0x3B6E20C8)
#define BIT_6(crc) BIT_5(crc), BIT_5((crc) ^ 0x76DC4190)
#define BIT_7(crc) BIT_6(crc), BIT_6((crc) ^ 0xEDB88320)

// A 16 MHz AVR has 160 cycles for each byte at 1 Mbaud, and falls behind with a smaller table.
static const BOARD_ROM uint32_t table[256] = {BIT_7(0)};

uint32_t crc32_of(const uint8_t *bytes, uint16_t length) {
    uint32_t crc = 0xFFFFFFFF;
    while (length--) {
        uint8_t index = (uint8_t)crc ^ *bytes++;
        crc = (crc >> 8) ^ table[index];
    }
    return ~crc;
}
