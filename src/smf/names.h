/* names.h - what MIDI's numbers are called. A lookup gives NULL for a number with no name. */
#pragma once

#include "base/text.h"

/* "C#4"; middle C, key 60, is C4. */
void names_add_key(struct text *text, uint8_t key);

const char *names_controller(uint8_t controller);

/* General MIDI. Programs count from 0, as they are stored. */
const char *names_program(uint8_t channel, uint8_t program);
const char *names_drum(uint8_t key);

const char *names_registered_parameter(uint16_t number);

/* "E flat major", from the two bytes of a Key Signature. */
const char *names_key_signature(uint8_t sharps_byte, uint8_t mode);

/* F1 to FE. */
const char *names_system_message(uint8_t status);
