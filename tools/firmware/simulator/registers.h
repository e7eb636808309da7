// Addresses in an ATmega328P's data space.
#ifndef REGISTERS_H
#define REGISTERS_H

enum { DDRB = 0x24, PORTB, DDRC = 0x27, PORTC, DDRD = 0x2A, PORTD, SPCR = 0x4C, SPSR, UCSR0A = 0xC0, UBRR0L = 0xC4, UBRR0H };

#endif
