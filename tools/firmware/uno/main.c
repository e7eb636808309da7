// The serial port, the millisecond clock and the main loop.
#include "board.h"
#include "controller.h"
#include "wires.h"
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

// The nearest that 16 MHz comes to 115200 baud is 2.1 % off. Anything worse than this fails the build.
#define BAUD_TOL 3
#include <util/setbaud.h>

// Holds what arrives while a frame is checked or a program runs. At 256 bytes the indices wrap by themselves.
static volatile uint8_t ring[256];
static volatile uint8_t ring_in;
static volatile uint8_t ring_out;
static volatile uint8_t clock_ms;

ISR(USART_RX_vect) {
    uint8_t at = ring_in;
    ring[at++] = UDR0;
    // A byte with no room is lost. Its frame then fails the CRC, and the host sends it again.
    if (at != ring_out) {
        ring_in = at;
    }
}

ISR(TIMER0_COMPA_vect) {
    clock_ms++;
}

void board_send(uint8_t byte) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = byte;
}

static void start_serial(void) {
    UCSR0A = USE_2X ? _BV(U2X0) : 0;
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UBRR0H = UBRRH_VALUE;
    UBRR0L = UBRRL_VALUE;
    UCSR0B = _BV(RXCIE0) | _BV(RXEN0) | _BV(TXEN0);
}

static void start_clock(void) {
    TCCR0A = _BV(WGM01);
    TCCR0B = _BV(CS01) | _BV(CS00);
    OCR0A = F_CPU / 64 / 1000 - 1;
    TIMSK0 = _BV(OCIE0A);
}

static void sleep_if_idle(uint8_t ticked_ms) {
    cli();
    if (ring_in == ring_out && clock_ms == ticked_ms) {
        // The instruction after SEI runs before any interrupt, so no wake-up is missed.
        sei();
        sleep_cpu();
    }
    sei();
}

int main(void) {
    wires_start();
    start_serial();
    start_clock();
    set_sleep_mode(SLEEP_MODE_IDLE);
    sleep_enable();
    sei();
    for (uint8_t ticked_ms = 0;;) {
        // Time comes first, so that a stream of junk cannot hold off the watchdog.
        if (ticked_ms != clock_ms) {
            ticked_ms++;
            controller_tick();
        } else if (ring_out != ring_in) {
            uint8_t at = ring_out;
            uint8_t byte = ring[at];
            ring_out = at + 1;
            controller_receive(byte);
        } else {
            sleep_if_idle(ticked_ms);
        }
    }
}
