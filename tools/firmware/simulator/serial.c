#include "serial.h"
#include "probe.h"
#include "registers.h"
#include <fcntl.h>
#include <simavr/avr_uart.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

// The real receiver holds two bytes and shifts in a third, where simavr's holds 64.
enum { RECEIVER_BYTES = 3, BITS_PER_BYTE = 10, U2X = 0x02 };

static int master;
static avr_uart_t *uart;

static avr_cycle_count_t deliver(avr_t *avr, avr_cycle_count_t when, void *unused) {
    (void)unused;
    uint8_t byte;
    if (read(master, &byte, 1) != 1) {
        return 0;
    }
    // simavr counts a parity bit that 8N1 does not have, which would give the firmware a tenth more time.
    avr_cycle_count_t divider = (avr->data[UBRR0H] << 8 | avr->data[UBRR0L]) + 1;
    uart->cycles_per_byte = divider * (avr->data[UCSR0A] & U2X ? 8 : 16) * BITS_PER_BYTE;
    if (((uart->input.write - uart->input.read) & (uart_fifo_fifo_size - 1)) >= RECEIVER_BYTES) {
        probe_log(avr, "fault the UART overran");
    } else {
        avr_raise_irq(uart->io.irq + UART_IRQ_INPUT, byte);
    }
    return when + uart->cycles_per_byte;
}

static void on_sent(avr_irq_t *irq, uint32_t value, void *chip) {
    (void)irq;
    uint8_t byte = (uint8_t)value;
    if (write(master, &byte, 1) != 1) {
        probe_log(chip, "fault the host is not reading");
    }
}

void serial_poll(avr_t *avr) {
    if (avr_cycle_timer_status(avr, deliver, NULL) == 0) {
        avr_cycle_timer_register(avr, 1, deliver, NULL);
    }
}

const char *serial_attach(avr_t *avr) {
    master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (master < 0 || grantpt(master) != 0 || unlockpt(master) != 0) {
        return NULL;
    }
    // The slave stays open here, so that the line stays up and raw while hosts come and go.
    const char *path = ptsname(master);
    int slave = path ? open(path, O_RDWR | O_NOCTTY) : -1;
    struct termios settings;
    if (slave < 0 || tcgetattr(slave, &settings) != 0) {
        return NULL;
    }
    cfmakeraw(&settings);
    if (tcsetattr(slave, TCSANOW, &settings) != 0) {
        return NULL;
    }

    avr_io_t *io = avr->io_port;
    while (strcmp(io->kind, "uart") != 0) {
        io = io->next;
    }
    uart = (avr_uart_t *)io;
    uart->flags = 0; // No echo to the console, and no naps when the firmware polls.
    avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, on_sent, avr);
    return path;
}
