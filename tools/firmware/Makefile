# The controller for an Arduino Uno or Nano, and the programs that test it. See docs/firmware.md.
OUT ?= build
BAUD ?= 1000000
PORT ?= /dev/ttyACM0
UPLOAD_BAUD ?= 115200

WARNINGS := -Wall -Wextra -Werror -Wshadow -Wstrict-prototypes
CORE := $(wildcard core/*.c)
HEADERS := $(wildcard */*.h)
SOURCES := $(wildcard */*.c)

# The link fails if the variables leave the stack less than this much of the 2048 bytes.
STACK_BYTES := 160
AVR_FLAGS := -mmcu=atmega328p -std=gnu99 -O2 -flto -DF_CPU=16000000UL -DBAUD=$(BAUD)UL \
	-Wl,--defsym=__DATA_REGION_LENGTH__=2048-$(STACK_BYTES)

.PHONY: all simulator fuzz flash size lint clean FORCE
.DELETE_ON_ERROR:

all: $(OUT)/controller.hex
simulator: $(OUT)/simulate-uno
fuzz: $(OUT)/fuzz

# Rewritten only when the flags change, so that a new BAUD never flashes an old binary.
$(OUT)/flags: FORCE
	@mkdir -p $(OUT)
	@echo '$(AVR_FLAGS)' | cmp -s - $@ || echo '$(AVR_FLAGS)' >$@

$(OUT)/controller.elf: $(CORE) $(wildcard uno/*.c) $(HEADERS) $(OUT)/flags
	avr-gcc $(AVR_FLAGS) $(WARNINGS) -Icore -Iuno $(filter %.c,$^) -o $@

$(OUT)/controller.hex: $(OUT)/controller.elf
	avr-objcopy -O ihex -j .text -j .data $< $@

$(OUT)/simulate-uno: $(wildcard simulator/*.c) $(HEADERS)
	@mkdir -p $(OUT)
	$(CC) -std=c99 -D_GNU_SOURCE -O2 $(WARNINGS) $(filter %.c,$^) -lsimavr -o $@

$(OUT)/fuzz: $(CORE) $(wildcard fuzz/*.c) $(HEADERS)
	@mkdir -p $(OUT)
	$(CC) -std=c99 -pedantic -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all $(WARNINGS) -Icore -Iuno $(filter %.c,$^) -o $@

flash: $(OUT)/controller.hex
	avrdude -p atmega328p -c arduino -P $(PORT) -b $(UPLOAD_BAUD) -D -U flash:w:$<:i

size: $(OUT)/controller.elf
	avr-size -C --mcu=atmega328p $<

lint:
	clang-format --dry-run --Werror $(SOURCES) $(HEADERS)
	cppcheck --quiet --error-exitcode=1 --std=c99 --enable=warning,style,performance,portability -Icore -Iuno $(SOURCES)

clean:
	rm -f $(addprefix $(OUT)/,flags controller.elf controller.hex simulate-uno fuzz)
