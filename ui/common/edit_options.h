/* edit_options.h - the options of `fix`: each is an edit, and each edit can be written as one. */
#pragma once

#include "base/text.h"
#include "common/option.h"
#include "repair/edit.h"

extern const struct option edit_options[EDIT_KIND_COUNT];

/* `value` is "" for a flag. The failure names the option. */
bool edit_list_read(struct edit_list *edits, enum edit_kind kind, const char *value,
                    struct failure *failure);

/* Fails if `path` is a file that one of them reads. */
bool edits_allow_saving(const struct edit_list *edits, const char *path, struct failure *failure);

/* Each option after a space, as a shell takes it. */
void edit_list_add_words(struct text *out, const struct edit_list *edits);

/* A path or value as one word of a shell command, quoted if need be. */
void add_shell_word(struct text *out, const char *word);
void add_shell_path(struct text *out, const char *path);

/* "song.fixed.mid", in the present directory. */
void add_name_of_fixed_copy(struct text *out, const char *path);

/* "midiscope fix song.mid -o song.fixed.mid --trim" */
void add_fix_command(struct text *out, const char *path, const struct edit_list *edits);
