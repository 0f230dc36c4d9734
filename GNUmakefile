# `make` builds build/midiscope and installs nothing. `make help` lists the other targets.

VERSION := 0.1.0
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
PREFIX ?= /usr/local

MAKEFLAGS += --no-builtin-rules --no-print-directory
# Every core, unless -j says otherwise, or the goals must run one after another.
ifeq ($(MAKELEVEL)$(word 2,$(filter-out setup,$(MAKECMDGOALS))),0)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
endif
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all

# Sources

find_sources = $(sort $(shell find $(1) -name '*.c'))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

ENGINE_SOURCES := $(call find_sources,src)
UI_SOURCES := $(filter-out ui/main.c,$(call find_sources,ui))
TEST_SOURCES := $(filter-out tests/tools/% tests/bench/% tests/fuzz/%,$(call find_sources,tests))
TOOL_SOURCES := $(sort $(wildcard tests/tools/*.c))
ALL_CODE := $(sort $(shell find src ui tests -name '*.[ch]'))

PROGRAM := $(BUILD)/midiscope
PRODUCT_OBJECTS := $(call objects_of,$(ENGINE_SOURCES) $(UI_SOURCES))
TOOLS := $(patsubst tests/tools/%.c,$(BUILD)/tools/%,$(TOOL_SOURCES))

# Flags. Libraries are looked up in recipes, so that `make setup` can install them first.

# Each that pkg-config finds defines HAVE_<NAME>, and is loaded when first needed. Set this to build
# without some.
ALL_OPTIONAL_LIBRARIES := zlib uchardet jack alsa sndfile fluidsynth
OPTIONAL_LIBRARIES ?= $(ALL_OPTIONAL_LIBRARIES)

pkg_config = $(if $(2),$(shell $(PKG_CONFIG) $(1) $(2) 2>/dev/null))
once = $(eval $(1) := $$(2))$($(1))
FOUND = $(call once,FOUND,$(strip $(foreach name,$(OPTIONAL_LIBRARIES),$(if \
	$(call pkg_config,--modversion,$(name)),$(name)))))
HAVE_FLAGS = $(call once,HAVE_FLAGS,$(addprefix -DHAVE_,$(shell echo $(FOUND) | tr a-z A-Z)))
# Their own feature macros would clash with _GNU_SOURCE, and their warnings are not ours.
includes_of = $(patsubst -I%,-isystem %,$(call pkg_config,--cflags-only-I,$(1)))
LIBRARY_FLAGS = $(call once,LIBRARY_FLAGS,$(HAVE_FLAGS) $(call includes_of,ncursesw $(FOUND)))
# On macOS the plain ncurses is the wide one, and iconv is a library of its own.
IS_MACOS := $(filter Darwin,$(shell uname))
LIBRARIES = $(or $(call pkg_config,--libs,ncursesw),$(if $(IS_MACOS),-lncurses,-lncursesw)) \
	-pthread -lm $(if $(IS_MACOS),-liconv,-ldl)

WARNINGS := -Wall -Wextra -Wshadow
# Whole constants are enums here, which a recent clang would not let meet a double.
FOR_CLANG := $(if $(findstring clang,$(shell $(CC) --version 2>/dev/null)),-Wno-enum-float-conversion)
STRICT_WARNINGS := $(WARNINGS) -Wpedantic -Wconversion -Wsign-conversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla $(FOR_CLANG) $(WERROR)
LANGUAGE := -std=c11 -D_GNU_SOURCE -pthread

# The engine cannot see ui/.
FLAGS_src = $(LANGUAGE) -Isrc $(LIBRARY_FLAGS) $(STRICT_WARNINGS)
FLAGS_ui = $(FLAGS_src) -Iui -DNCURSES_WIDECHAR=1 -DMIDISCOPE_VERSION='"$(VERSION)"'
FLAGS_tests = $(filter-out $(STRICT_WARNINGS),$(FLAGS_ui)) -Itests $(WARNINGS) \
	-Wno-missing-field-initializers -DBUILD_DIRECTORY='"$(BUILD)"'
flags_for = $(FLAGS_$(firstword $(subst /, ,$(1))))
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(LIBRARIES) $(LDLIBS)

# Building

.PHONY: all objects
all: $(PROGRAM) ## Build build/midiscope

objects: $(call objects_of,ui/main.c) $(PRODUCT_OBJECTS)

$(PROGRAM): $(call objects_of,ui/main.c) $(PRODUCT_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK)

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@echo "  CC    $<"
	@mkdir -p $(@D)
	@$(CC) $(call flags_for,$<) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

# Rewritten only when the flags change, which rebuilds everything.
$(BUILD)/flags: FORCE | $(filter setup,$(MAKECMDGOALS))
	@echo '#include <curses.h>' | $(CC) $(LIBRARY_FLAGS) $(CPPFLAGS) -x c -E - >/dev/null 2>&1 || \
		{ echo "A C compiler and the ncursesw headers are needed: try 'make setup'." >&2; exit 1; }
	@mkdir -p $(@D)
	@echo $(CC) $(FLAGS_ui) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) >$@.$$$$; \
		if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi

.PHONY: FORCE setup run clean help
setup: ## Install what is missing to build and test, or name it where there is no apt
	@CC='$(CC)' PKG_CONFIG='$(PKG_CONFIG)' .ci/install-packages build $(if $(filter-out setup run all,$(MAKECMDGOALS)),test)

run: $(PROGRAM) ## Open the demo song
	@$(PROGRAM) fixtures/demo.mid

clean: ## Remove build/
	rm -rf $(BUILD)

help: ## List these targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' GNUmakefile | awk -F'|' '{printf "%-12s %s\n", $$1, $$2}'

# Installing

SHARE = $(DESTDIR)$(PREFIX)/share
INSTALLED_PROGRAM = $(DESTDIR)$(PREFIX)/bin/midiscope
INSTALLED_MAN = $(SHARE)/man/man1/midiscope.1
INSTALLED_BASH = $(SHARE)/bash-completion/completions/midiscope
INSTALLED_ZSH = $(SHARE)/zsh/$(ZSH_FOLDER)/_midiscope
INSTALLED_FISH = $(SHARE)/fish/vendor_completions.d/midiscope.fish
INSTALLED_DOCS = $(SHARE)/doc/midiscope
ZSH_FOLDER ?= site-functions
DOCS := README.md $(wildcard doc/*.md doc/*.svg)
COMPLETIONS := $(addprefix $(BUILD)/completions/,bash zsh fish)
# Only GNU's install makes the folder by itself.
install_file = (umask 022 && mkdir -p "$$(dirname "$(3)")") && install -m $(1) $(2) "$(3)"

.PHONY: install uninstall dist deb
install: $(PROGRAM) $(COMPLETIONS) ## Install under PREFIX (/usr/local), within DESTDIR
	$(call install_file,755,$(PROGRAM),$(INSTALLED_PROGRAM))
	$(call install_file,644,doc/midiscope.1,$(INSTALLED_MAN))
	$(call install_file,644,$(BUILD)/completions/bash,$(INSTALLED_BASH))
	$(call install_file,644,$(BUILD)/completions/zsh,$(INSTALLED_ZSH))
	$(call install_file,644,$(BUILD)/completions/fish,$(INSTALLED_FISH))
	@for page in $(DOCS); do $(call install_file,644,$$page,$(INSTALLED_DOCS)/$$page) || exit 1; done

uninstall: ## Remove what install put there
	rm -f "$(INSTALLED_PROGRAM)" "$(INSTALLED_MAN)"
	rm -f "$(INSTALLED_BASH)" "$(INSTALLED_ZSH)" "$(INSTALLED_FISH)"
	@for page in $(DOCS); do rm -f "$(INSTALLED_DOCS)/$$page"; done
	@rmdir "$(INSTALLED_DOCS)/doc" "$(INSTALLED_DOCS)" 2>/dev/null || true

$(COMPLETIONS): $(BUILD)/completions/%: $(PROGRAM)
	@mkdir -p $(@D)
	@$(PROGRAM) generate $* >$@

dist: ## Make a tarball of the sources in build/
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/midiscope-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
		--transform 's,^,midiscope-$(VERSION)/,' \
		GNUmakefile README.md src ui fixtures tests doc .ci .clang-format .clang-tidy .gitignore

deb: ## Make a Debian package in build/
	@rm -rf $(BUILD)/package
	@$(MAKE) install DESTDIR=$(BUILD)/package PREFIX=/usr ZSH_FOLDER=vendor-completions
	@.ci/make-deb $(BUILD)/package $(VERSION) $(BUILD)

# Testing

SANITIZE := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
NOT_FOUND = $(filter-out $(FOUND),$(ALL_OPTIONAL_LIBRARIES))
IN_SANITIZED = BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE) -DSANITIZED' WERROR=
THREADED_SUITES := tui system base/buffer base/progress check/checker cli/batches player/survey port/ring

.PHONY: test test-plain test-sanitized test-threads fixtures
test: | $(filter setup,$(MAKECMDGOALS)) ## Run the tests, as built and again under ASan and UBSan
	@$(MAKE) test-plain
	@$(MAKE) test-sanitized
	@echo 'Left out: the tests that need a corpus. Run them with: make test-corpus CORPUS=folder'

test-plain: $(PROGRAM) $(BUILD)/run-tests $(TOOLS) ## Run them once; SUITE=time picks folders or files
	@$(if $(NOT_FOUND),echo 'Left out: the tests that need what this build lacks: $(NOT_FOUND)')
	@$(BUILD)/run-tests $(SUITE)

test-sanitized:
	@$(MAKE) test-plain $(IN_SANITIZED)

test-threads: ## Run the tests of the screen and other threaded code under ThreadSanitizer
	@TSAN_OPTIONS="halt_on_error=1 $$TSAN_OPTIONS" $(MAKE) test-plain BUILD=$(BUILD)/threads WERROR= \
		CFLAGS='-O1 -g1 -fsanitize=thread -DSANITIZED' SUITE='$(or $(SUITE),$(THREADED_SUITES))'

CORPUS_CHECKS := $(patsubst tests/corpus/%.sh,corpus-%,$(wildcard tests/corpus/*.sh))

# These count right verdicts over thousands of runs, which would be too slow under the sanitizers.
MEASURING_CHECKS := corpus-chance corpus-programs

.PHONY: test-corpus test-alsa test-pipewire
test-corpus: ## Try the program, under ASan and UBSan, on other programs' files in CORPUS
	@test -d "$(CORPUS)" || { echo 'Name a folder: make test-corpus CORPUS=folder'; exit 2; }
	@$(MAKE) $(filter-out $(MEASURING_CHECKS),$(CORPUS_CHECKS)) $(IN_SANITIZED)
	@$(MAKE) $(MEASURING_CHECKS)

corpus-%: $(PROGRAM)
	@sh tests/corpus/$*.sh $(PROGRAM) "$(CORPUS)"

test-alsa: $(PROGRAM) ## Check ALSA ports in a virtual machine; downloads a kernel once
	@tests/real_ports/in-alsa-vm $(PROGRAM) tests/real_ports/alsa.sh

test-pipewire: $(PROGRAM) ## Check JACK ports on a private PipeWire
	@tests/real_ports/in-pipewire $(PROGRAM) tests/real_ports/pipewire.sh

$(BUILD)/run-tests: $(call objects_of,$(TEST_SOURCES)) $(PRODUCT_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK) $(call pkg_config,--libs,check)

$(TOOLS): $(BUILD)/tools/%: $(BUILD)/obj/tests/tools/%.o \
		$(call objects_of,$(wildcard tests/support/smf_*.c) $(ENGINE_SOURCES))
	@echo "  LINK  $@"
	@mkdir -p $(@D)
	@$(LINK)

fixtures: $(BUILD)/tools/assemble ## Make each fixture again from its source
	@for source in $$(find fixtures -name '*.[sn]mf.txt'); do \
		$< $$source $$(echo $${source%.txt} | sed 's/smf$$/mid/') || exit 1; done

.PHONY: docs
docs: $(PROGRAM) $(BUILD)/tools/findings_page $(BUILD)/tools/screen_svg ## Make the generated files of doc/ again
	@$(PROGRAM) generate man >doc/midiscope.1
	@$(BUILD)/tools/findings_page >doc/findings.md
	@tests/tools/capture_screen.sh $(PROGRAM) >$(BUILD)/screen.txt
	@$(BUILD)/tools/screen_svg <$(BUILD)/screen.txt >doc/screen.svg

# Measuring and fuzzing

FUZZ_SECONDS ?= 600
FUZZ_LIMIT ?= -max_total_time=$(FUZZ_SECONDS)
FUZZ_TARGETS := $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZERS := $(addprefix $(BUILD)/fuzzers/,$(FUZZ_TARGETS))
WIRE_BENCH_SOURCES := $(wildcard tests/bench/wire*.c)
BEATS_BENCH_SOURCES := $(wildcard tests/bench/beats*.c)
SPEED_BENCH_SOURCES := $(filter-out $(WIRE_BENCH_SOURCES) $(BEATS_BENCH_SOURCES),$(wildcard tests/bench/*.c))
BENCHMARKS := $(addprefix $(BUILD)/bench/,speed wire beats)

.PHONY: bench bench-speed bench-wire bench-beats benchmarks fuzz fuzzers
bench: ## Measure speed and memory beside midicsv, and then timing on the wire
	@$(MAKE) bench-speed; status=$$?; $(MAKE) bench-wire && exit $$status

bench-speed: $(PROGRAM) $(BUILD)/bench/speed
	@$(BUILD)/bench/speed $(PROGRAM) $(BUILD)/bench

bench-wire: $(PROGRAM) $(BUILD)/bench/wire
	@$(BUILD)/bench/wire $(PROGRAM)

bench-beats: $(BUILD)/bench/beats ## Measure how often `beats` is right, on the songs in DIR
	@test -n "$(DIR)" || { echo 'Name one or more folders of songs: make bench-beats DIR=songs'; exit 2; }
	@find $(DIR) \( -iname '*.mid' -o -iname '*.kar' \) -print0 | sort -z | xargs -0 $< $(if $(MISSES),-v)

benchmarks: $(BENCHMARKS)

$(BUILD)/bench/speed: $(call objects_of,$(SPEED_BENCH_SOURCES))
$(BUILD)/bench/wire: $(call objects_of,$(WIRE_BENCH_SOURCES))
$(BUILD)/bench/beats: $(call objects_of,$(BEATS_BENCH_SOURCES) tests/bench/measure.c)
$(BENCHMARKS): $(call objects_of,$(ENGINE_SOURCES))
	@echo "  LINK  $@"
	@mkdir -p $(@D)
	@$(LINK) -lutil

fuzz: $(addprefix fuzz-,$(FUZZ_TARGETS)) ## Fuzz each parser for FUZZ_SECONDS; fuzz-smf picks one

fuzz-%: fuzzers
	@tests/fuzz/run.sh $(BUILD)/fuzz $* $(FUZZ_LIMIT)

fuzzers:
	@$(MAKE) $(addprefix $(BUILD)/fuzz/fuzzers/,$(FUZZ_TARGETS)) BUILD=$(BUILD)/fuzz CC=clang WERROR= \
		CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link'

$(FUZZERS): $(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(call objects_of,$(ENGINE_SOURCES))
	@echo "  LINK  $@"
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer

# Checking

TIDY_STAMPS := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter %.c,$(ALL_CODE)))

.PHONY: format lint
format: ## Format all code
	@clang-format -i $(ALL_CODE)

lint: $(TIDY_STAMPS) ## Check the order of folders, the format, clang-tidy, and strict warnings
	@tests/layers.sh
	@clang-format --dry-run --Werror $(ALL_CODE)
	@$(MAKE) all $(if $(WERROR),,BUILD=$(BUILD)/strict WERROR=-Werror)

# The object stands for the headers that the source includes.
$(BUILD)/tidy/%.c.ok: %.c $(BUILD)/obj/%.o .clang-tidy
	@echo "  TIDY  $<"
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(call flags_for,$<) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@mv $@.log $@

.PRECIOUS: $(BUILD)/obj/%.o
-include $(patsubst %.c,$(BUILD)/obj/%.d,$(filter %.c,$(ALL_CODE)))
