// Preloaded, this gives every terminal a DTR and an RTS line. They start high, as Linux leaves them after an open, and their levels
// go to the file $FAKE_MODEM_LOG each time that they are set.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

static int levels = TIOCM_DTR | TIOCM_RTS;

int ioctl(int descriptor, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    int *bits = va_arg(rest, int *);
    va_end(rest);
    switch (request) {
    case TIOCMGET:
        *bits = levels;
        return 0;
    case TIOCMSET:
        levels = *bits;
        break;
    case TIOCMBIS:
        levels |= *bits;
        break;
    case TIOCMBIC:
        levels &= ~*bits;
        break;
    default:
        return ((int (*)(int, unsigned long, ...))dlsym(RTLD_NEXT, "ioctl"))(descriptor, request, bits);
    }
    FILE *log = fopen(getenv("FAKE_MODEM_LOG"), "a");
    fprintf(log, "DTR %d RTS %d\n", !!(levels & TIOCM_DTR), !!(levels & TIOCM_RTS));
    fclose(log);
    return 0;
}
