// Runs an Uno's binary under simavr, with its serial port on a pseudo-terminal. SIGUSR1 is the reset button.
#include "probe.h"
#include "serial.h"
#include <errno.h>
#include <signal.h>
#include <simavr/sim_elf.h>
#include <stdbool.h>
#include <time.h>

enum { CLOCK_HZ = 16000000, NS_PER_S = 1000000000 };

static volatile sig_atomic_t reset_wanted;
static unsigned deepest_stack_bytes;

static void on_reset_signal(int number) {
    (void)number;
    reset_wanted = 1;
}

// The main loop does the waiting, for a sleeping chip and a busy one alike.
static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles) {
    (void)avr;
    (void)cycles;
}

static bool run_a_millisecond(avr_t *avr) {
    unsigned depth_bytes = deepest_stack_bytes;
    for (avr_cycle_count_t end = avr->cycle + CLOCK_HZ / 1000; avr->cycle < end;) {
        int state = avr_run(avr);
        if (state == cpu_Done || state == cpu_Crashed) {
            return false;
        }
        probe_sample(avr);
        unsigned now_bytes = avr->ramend - (avr->data[R_SPH] << 8 | avr->data[R_SPL]);
        depth_bytes = now_bytes > depth_bytes ? now_bytes : depth_bytes;
    }
    if (depth_bytes > deepest_stack_bytes) {
        deepest_stack_bytes = depth_bytes;
        probe_log(avr, "stack %u", depth_bytes);
    }
    return true;
}

// Runs one slice, and makes it last at least as long on the wall clock. Lost time is never made up: a burst could trip the watchdog.
static bool run_paced(avr_t *avr) {
    struct timespec due;
    clock_gettime(CLOCK_MONOTONIC, &due);
    avr_cycle_count_t start = avr->cycle;
    bool running = run_a_millisecond(avr);
    uint64_t due_ns = due.tv_nsec + (avr->cycle - start) * NS_PER_S / CLOCK_HZ;
    due.tv_sec += due_ns / NS_PER_S;
    due.tv_nsec = due_ns % NS_PER_S;
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL) == EINTR) {
    }
    return running;
}

int main(int count, char **arguments) {
    static elf_firmware_t firmware;
    if (count != 3) {
        fputs("usage: simulate-uno FIRMWARE.elf LOG\n", stderr);
        return 2;
    }
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (!avr || avr_init(avr) != 0 || elf_read_firmware(arguments[1], &firmware) != 0 || firmware.flashsize == 0) {
        fprintf(stderr, "error: cannot load %s\n", arguments[1]);
        return 1;
    }
    avr_load_firmware(avr, &firmware);
    avr->frequency = CLOCK_HZ;
    avr->sleep = skip_sleep;

    const char *port = serial_attach(avr);
    if (!port) {
        perror("error: cannot make a pseudo-terminal");
        return 1;
    }
    FILE *log = fopen(arguments[2], "w");
    if (!log) {
        perror("error: cannot write the log");
        return 1;
    }
    probe_attach(avr, log);
    signal(SIGUSR1, on_reset_signal);
    printf("Serial port %s\n", port);
    fflush(stdout);

    // The first slice after a reset gets no input: the firmware is still starting.
    while (run_paced(avr)) {
        if (reset_wanted) {
            reset_wanted = 0;
            avr_reset(avr);
            probe_log(avr, "reset");
        } else {
            serial_poll(avr);
        }
    }
    fputs("error: the firmware crashed or stopped\n", stderr);
    return 1;
}
