// A stand-in for FTDI's libftd2xx.so: one FT232H, and as much of its MPSSE (FTDI's AN_108) as SPI needs.
// In the folder $FAKE_FTD2XX, the adapter is away while the file "unplugged" exists, and "log" gets these lines:
//   pins LEVELS     after each change: 0, 1 or z (not driven) for each of pins 0 to 15
//   shift HZ HEX    bytes clocked out, with the pins as last logged
//   bad HEX         an unknown or truncated command
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { OK, INVALID_HANDLE, NOT_FOUND, NOT_OPENED, IO_ERROR };
enum { TYPE_232H = 8, MODE_MPSSE = 2 };

static FILE *out;
static uintptr_t opened, handles;
static int lost, mpsse, by_five = 1;
static unsigned levels, driven, divisor, queued;
static uint8_t queue[1 << 17];

static const char *path(char *buffer, const char *name)
{
    sprintf(buffer, "%.4000s/%s", getenv("FAKE_FTD2XX"), name);
    return buffer;
}

static void set_pins(unsigned new_levels, unsigned new_driven)
{
    if (new_driven == driven && !((new_levels ^ levels) & driven)) return;
    levels = new_levels;
    driven = new_driven;
    fputs("pins ", out);
    for (int pin = 0; pin < 16; pin++) fputc(driven >> pin & 1 ? '0' + (levels >> pin & 1) : 'z', out);
    fputc('\n', out);
}

// Unplugging cuts the power: the chip forgets everything, and its handle never works again.
static int present(void)
{
    char name[4096];
    if (!out) setvbuf(out = fopen(path(name, "log"), "a"), NULL, _IOLBF, 1 << 18);
    if (access(path(name, "unplugged"), F_OK)) return 1;
    set_pins(0, 0);
    lost = by_five = 1;
    mpsse = divisor = queued = 0;
    return 0;
}

static int check(uintptr_t handle) { return !handle || handle != opened ? INVALID_HANDLE : !present() || lost ? IO_ERROR : OK; }

static void answer(uint8_t value) { if (queued < sizeof queue) queue[queued++] = value; }

// Returns the length of the command, or 0 if it is bad.
static unsigned run(const uint8_t *at, unsigned left)
{
    unsigned word = left < 3 ? 0 : at[1] | at[2] << 8, shift = at[0] & 2 ? 8 : 0, others = 0xFF00 >> shift;
    switch (at[0]) {
    case 0x80: case 0x82:
        if (left < 3) return 0;
        set_pins((levels & others) | at[1] << shift, (driven & others) | at[2] << shift);
        return 3;
    case 0x81: case 0x83: answer((levels | ~driven) >> shift); return 1;
    case 0x86: divisor = word; return left < 3 ? 0 : 3;
    case 0x8A: case 0x8B: by_five = at[0] & 1; return 1;
    case 0x85: case 0x87: case 0x8D: case 0x97: return 1;
    case 0xAA: case 0xAB: answer(0xFA); answer(at[0]); return 1;
    case 0x11: case 0x31: // Mode 0, highest bit first. 0x31 also reads, as if MISO were tied to MOSI.
        if (left < word + 4) return 0;
        fprintf(out, "shift %u ", (by_five ? 6000000 : 30000000) / (divisor + 1));
        for (unsigned i = 0; i <= word; i++) {
            fprintf(out, "%02X", at[3 + i]);
            if (at[0] == 0x31) answer(at[3 + i]);
        }
        fputc('\n', out);
        return word + 4;
    default: return 0;
    }
}

int FT_CreateDeviceInfoList(uint32_t *count) { *count = present(); return OK; }

int FT_GetDeviceInfoDetail(uint32_t index, uint32_t *flags, uint32_t *type, uint32_t *id, uint32_t *location, char *serial, char *description, uintptr_t *handle)
{
    if (index || !present()) return NOT_FOUND;
    *flags = 2 | (opened && !lost);
    *type = TYPE_232H;
    *id = 0x04036014;
    *location = 0x11;
    *handle = 0;
    strcpy(serial, "FAKE0001");
    strcpy(description, "Single RS232-HS");
    return OK;
}

int FT_OpenEx(void *which, uint32_t how, uintptr_t *handle)
{
    *handle = 0;
    if (!present()) return NOT_FOUND;
    if (opened && !lost) return NOT_OPENED;
    lost = 0;
    *handle = opened = ++handles;
    return OK;
}

int FT_Close(uintptr_t handle) { if (handle == opened) opened = 0; return OK; }

int FT_SetBitMode(uintptr_t handle, uint8_t mask, uint8_t mode)
{
    int status = check(handle);
    if (status) return status;
    mpsse = mode == MODE_MPSSE;
    set_pins(0, 0);
    return OK;
}

int FT_Write(uintptr_t handle, const uint8_t *bytes, uint32_t count, uint32_t *written)
{
    int status = check(handle);
    *written = status ? 0 : count;
    for (unsigned at = 0, length; at < *written; at += length) {
        if (!mpsse || !(length = run(bytes + at, count - at))) {
            fprintf(out, "bad %02X\n", bytes[at]);
            break;
        }
    }
    return status;
}

int FT_Read(uintptr_t handle, uint8_t *bytes, uint32_t count, uint32_t *got)
{
    int status = check(handle);
    *got = status ? 0 : count < queued ? count : queued;
    memcpy(bytes, queue, *got);
    memmove(queue, queue + *got, queued -= *got);
    return status;
}

int FT_GetQueueStatus(uintptr_t handle, uint32_t *count) { *count = queued; return check(handle); }

// These tune only the USB side, so their other arguments are ignored.
int FT_ResetDevice(uintptr_t handle) { return check(handle); }
int FT_SetChars(uintptr_t handle) { return check(handle); }
int FT_SetFlowControl(uintptr_t handle) { return check(handle); }
int FT_SetLatencyTimer(uintptr_t handle) { return check(handle); }
int FT_SetTimeouts(uintptr_t handle) { return check(handle); }
int FT_SetUSBParameters(uintptr_t handle) { return check(handle); }
