#include "probe.h"
#include "registers.h"
#include <simavr/avr_spi.h>
#include <stdarg.h>

enum { SELECTS = 9, PINS = 6, MOSI_AND_SCK = 0x28, LSB_FIRST = 0x20, MAX_PERIOD_BYTES = 4096 };

static FILE *log_file;
static avr_irq_t *miso;
static unsigned low_lines; // Bit n is the Arduino's Dn.
static unsigned high_pins;
static char period_hex[2 * MAX_PERIOD_BYTES + 1];
static size_t period_bytes;

void probe_log(const avr_t *avr, const char *format, ...) {
    va_list values;
    va_start(values, format);
    fprintf(log_file, "%.0f ", (double)avr->cycle * 1e9 / avr->frequency);
    vfprintf(log_file, format, values);
    va_end(values);
    fputc('\n', log_file);
    fflush(log_file);
}

static void on_spi_byte(avr_irq_t *irq, uint32_t value, void *chip) {
    const avr_t *avr = chip;
    (void)irq;
    if (low_lines == 0 || (low_lines & (low_lines - 1)) != 0 || period_bytes == MAX_PERIOD_BYTES) {
        probe_log(avr, "fault a byte was shifted outside one select period");
    } else if ((avr->data[DDRB] & MOSI_AND_SCK) != MOSI_AND_SCK || (avr->data[SPCR] & LSB_FIRST)) {
        probe_log(avr, "fault MOSI or SCK is not driven, or the bits go LSB first");
    } else {
        snprintf(period_hex + 2 * period_bytes++, 3, "%02X", (uint8_t)value);
    }
    // Inverted, so that a test can tell what was read from what was sent.
    avr_raise_irq(miso, (uint8_t)~value);
}

static void end_period(const avr_t *avr, int select) {
    static const unsigned dividers[] = {4, 16, 64, 128};
    unsigned clock_hz = (avr->frequency / dividers[avr->data[SPCR] & 3]) << (avr->data[SPSR] & 1);
    probe_log(avr, "select %d %d %u %s", select, (avr->data[SPCR] >> 2) & 3, clock_hz, period_bytes > 0 ? period_hex : "-");
    period_bytes = 0;
}

void probe_sample(const avr_t *avr) {
    // A select that is not driven counts as high, as with the pull-up that it needs on a real board.
    const uint8_t *data = avr->data;
    unsigned low = (data[DDRB] & ~data[PORTB] & 0x07) << 8 | (data[DDRD] & ~data[PORTD] & 0xFC);
    unsigned high = data[DDRC] & data[PORTC] & 0x3F;
    if (low == low_lines && high == high_pins) {
        return;
    }
    for (int select = 0; select < SELECTS; select++) {
        if (((low_lines & ~low) >> (10 - select)) & 1) {
            end_period(avr, select);
        }
    }
    for (int pin = 0; pin < PINS; pin++) {
        if (((high ^ high_pins) >> pin) & 1) {
            probe_log(avr, "pin %d %u", pin, (high >> pin) & 1);
        }
    }
    low_lines = low;
    high_pins = high;
}

void probe_attach(avr_t *avr, FILE *log) {
    log_file = log;
    miso = avr_io_getirq(avr, AVR_IOCTL_SPI_GETIRQ(0), SPI_IRQ_INPUT);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_SPI_GETIRQ(0), SPI_IRQ_OUTPUT), on_spi_byte, avr);
}
