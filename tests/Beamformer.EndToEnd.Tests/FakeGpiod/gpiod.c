// Stands in for libgpiod 2, for requests of one line each. Every change of a driven level goes to $FAKE_GPIOD/gpio.log as
// "BYTES PIN LEVEL", where BYTES is the length of spi.log at that moment, which puts the two logs in order.
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { AS_IS = 1, INPUT, OUTPUT, NO_EDGE = 1, LINES = 54 };

struct settings {
    int direction;
    int value;
};

// Also serves as a request.
struct config {
    unsigned offset;
    struct settings settings;
};

static struct settings lines[LINES];

static void drive(unsigned offset, int value) {
    if (lines[offset].direction == OUTPUT && lines[offset].value == value) {
        return;
    }
    lines[offset] = (struct settings){OUTPUT, value};

    char path[4096];
    struct stat spi = {0};
    snprintf(path, sizeof path, "%s/spi.log", getenv("FAKE_GPIOD"));
    stat(path, &spi);
    snprintf(path, sizeof path, "%s/gpio.log", getenv("FAKE_GPIOD"));
    FILE *log = fopen(path, "a");
    fprintf(log, "%ld %u %d\n", (long)spi.st_size, offset, value);
    fclose(log);
}

void *gpiod_chip_open(const char *path) { return lines; }
void gpiod_chip_close(void *chip) {}
void *gpiod_chip_get_info(void *chip) { return lines; }
size_t gpiod_chip_info_get_num_lines(void *info) { return LINES; }
void gpiod_chip_info_free(void *info) {}
struct settings *gpiod_chip_get_line_info(void *chip, unsigned offset) { return &lines[offset]; }
int gpiod_line_info_get_direction(struct settings *line) { return line->direction == OUTPUT ? OUTPUT : INPUT; }
int gpiod_line_info_get_bias(struct settings *line) { return AS_IS; }
void gpiod_line_info_free(struct settings *line) {}

struct settings *gpiod_line_settings_copy(const struct settings *from) {
    struct settings *copy = malloc(sizeof *copy);
    *copy = *from;
    return copy;
}

struct settings *gpiod_line_settings_new(void) { return gpiod_line_settings_copy(&(struct settings){AS_IS, 0}); }
void gpiod_line_settings_free(struct settings *settings) { free(settings); }
int gpiod_line_settings_get_direction(struct settings *settings) { return settings->direction; }
int gpiod_line_settings_get_edge_detection(struct settings *settings) { return NO_EDGE; }
int gpiod_line_settings_set_edge_detection(struct settings *settings, int edge) { return 0; }

int gpiod_line_settings_set_direction(struct settings *settings, int direction) {
    settings->direction = direction;
    return 0;
}

int gpiod_line_settings_set_output_value(struct settings *settings, int value) {
    settings->value = value;
    return 0;
}

struct config *gpiod_line_config_new(void) { return calloc(1, sizeof(struct config)); }
void gpiod_line_config_free(struct config *config) { free(config); }
void gpiod_line_config_reset(struct config *config) {}
size_t gpiod_line_config_get_num_configured_offsets(struct config *config) { return 1; }

size_t gpiod_line_config_get_configured_offsets(struct config *config, unsigned *offsets, size_t most) {
    offsets[0] = config->offset;
    return 1;
}

struct settings *gpiod_line_config_get_line_settings(struct config *config, unsigned offset) {
    return gpiod_line_settings_copy(&config->settings);
}

int gpiod_line_config_add_line_settings(struct config *config, const unsigned *offsets, size_t count, struct settings *settings) {
    *config = (struct config){offsets[0], *settings};
    return 0;
}

void *gpiod_request_config_new(void) { return lines; }
void gpiod_request_config_free(void *config) {}
void gpiod_request_config_set_consumer(void *config, const char *consumer) {}

int gpiod_line_request_reconfigure_lines(struct config *request, struct config *config) {
    *request = *config;
    if (config->settings.direction == OUTPUT) {
        drive(config->offset, config->settings.value);
    }
    return 0;
}

struct config *gpiod_chip_request_lines(void *chip, void *request_config, struct config *config) {
    struct config *request = gpiod_line_config_new();
    gpiod_line_request_reconfigure_lines(request, config);
    return request;
}

int gpiod_line_request_set_value(struct config *request, unsigned offset, int value) {
    drive(offset, value);
    return 0;
}

void gpiod_line_request_release(struct config *request) { free(request); }
