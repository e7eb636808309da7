// The SPI bus on D11 to D13, the selects on D10 down to D2, and the pins on A0 to A5.
#include "wires.h"
#include "board.h"
#include <avr/io.h>
#include <util/delay.h>

enum { SELECTS_ON_B = 3, SELECT_MASK_B = 0x07, SELECT_MASK_D = 0xFC, PIN_MASK_C = 0x3F, SLOWEST_SHIFT = 7 };

void wires_start(void) {
    // Levels before directions, or each select would dip low and latch its chips. MISO gets a pull-up, so that it never floats.
    PORTB = SELECT_MASK_B | _BV(PB4);
    PORTD |= SELECT_MASK_D;
    PORTC = 0;
    // D10 is also SS, which must be an output for the SPI unit to stay master.
    DDRB = SELECT_MASK_B | _BV(PB3) | _BV(PB5);
    DDRD |= SELECT_MASK_D;
    DDRC = PIN_MASK_C;
}

uint32_t board_configure_spi(uint8_t mode, uint32_t limit_hz) {
    for (uint8_t shift = 1; shift <= SLOWEST_SHIFT; shift++) {
        uint32_t clock_hz = F_CPU >> shift;
        if (clock_hz <= limit_hz) {
            // SPR divides by 4, 16, 64 or 128, and SPI2X halves that.
            SPCR = _BV(SPE) | _BV(MSTR) | mode << CPHA | (shift - 1) / 2;
            SPSR = shift % 2 == 1 && shift != SLOWEST_SHIFT ? _BV(SPI2X) : 0;
            return clock_hz;
        }
    }
    return 0;
}

void board_transfer(uint8_t select, const uint8_t *sent, uint8_t *received, uint16_t length) {
    volatile uint8_t *port = select < SELECTS_ON_B ? &PORTB : &PORTD;
    uint8_t mask = select < SELECTS_ON_B ? _BV(PB2) >> select : _BV(PD7) >> (select - SELECTS_ON_B);
    *port &= ~mask;
    while (length--) {
        SPDR = *sent++;
        loop_until_bit_is_set(SPSR, SPIF);
        uint8_t byte = SPDR;
        if (received) {
            *received++ = byte;
        }
    }
    *port |= mask;
    _delay_us(1);
}

void board_set_pin(uint8_t pin, bool high) {
    if (high) {
        PORTC |= _BV(pin);
    } else {
        PORTC &= ~_BV(pin);
    }
    _delay_us(1);
}
