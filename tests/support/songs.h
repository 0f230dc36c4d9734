/* songs.h - songs for tests. Each is closed when the test ends, and a refusal fails the test. */
#pragma once

#include "timeline/song.h"

/* song_from("header 0 96; track; 0 note 1 C4 80 96"), in the language of fixtures/README.md. */
struct song *song_from(const char *source);
struct song *song_with_options(const char *source, struct song_options options);

/* song_fixture("demo") opens fixtures/demo.mid. */
struct song *song_fixture(const char *name);

/* The bytes of the file that a source describes. */
struct text *assembled(const char *source);

/* song_position(song, "bar=2:1") */
struct position song_position(const struct song *song, const char *typed);

/* 600 tracks, each with a chord on each of four ticks. */
struct song *crowded_song(void);
