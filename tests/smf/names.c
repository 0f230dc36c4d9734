#include "smf/names.h"
#include "smf/event.h"
#include "smf/sysex.h"
#include "support/suite.h"

TEST(tables_are_numbered_as_the_standards_are)
{
    ck_assert_str_eq(names_program(0, 0), "Acoustic Grand Piano");
    ck_assert_str_eq(names_program(0, 40), "Violin");
    ck_assert_str_eq(names_program(0, 73), "Flute");
    ck_assert_str_eq(names_program(0, 127), "Gunshot");
    ck_assert_str_eq(names_drum(35), "Acoustic Bass Drum");
    ck_assert_str_eq(names_drum(56), "Cowbell");
    ck_assert_str_eq(names_drum(81), "Open Triangle");
    ck_assert_ptr_null(names_drum(0));
    ck_assert_ptr_null(names_drum(127));
    ck_assert_str_eq(names_key_signature(0xF9, 0), "C flat major");
    ck_assert_str_eq(names_key_signature(7, 1), "A sharp minor");
    ck_assert_ptr_null(names_key_signature(8, 0));
    ck_assert_ptr_null(names_key_signature(0xF8, 0));
    ck_assert_ptr_null(names_key_signature(0, 2));
}

/* The commands write these into CSV and JSON as they are. */
TEST(no_name_needs_quoting)
{
    for (unsigned i = 0; i <= UINT8_MAX; i++) {
        const char *const names[] = {
            names_controller(i),
            names_program(0, i),
            names_program(MIDI_DRUM_CHANNEL, i),
            names_system_message(i),
            names_key_signature(i, 0),
            names_key_signature(i, 1),
            sysex_name((const uint8_t[]){i}, 1),
        };

        for (size_t j = 0; j < COUNT_OF(names); j++)
            EXPECT_THAT(!names[j] || !strpbrk(names[j], "\",;\\"), "%s", names[j]);
    }
}

TEST(every_event_type_has_its_own_name)
{
    for (size_t type = 0; type < EVENT_TYPE_COUNT; type++) {
        ck_assert_ptr_nonnull(event_kinds[type].title);
        for (size_t other = 0; other < type; other++)
            EXPECT(strcmp(event_kinds[type].name, event_kinds[other].name) != 0);
    }
}
