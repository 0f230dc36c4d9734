/* option.h - one option of a command, as it is typed and explained. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* An option is known by its address. */
struct option {
    const char *name;           /* without the dashes */
    char letter;                /* 0 if it has no short form */
    bool is_value_optional;     /* and then it must follow an = */
    const char *value_name;     /* NULL for a flag */
    const char *const *choices; /* the only values allowed, ended by NULL; or NULL for any */
    const char *help;
};

static inline bool option_takes_next_word(const struct option *option)
{
    return option->value_name && !option->is_value_optional;
}

#define CHOICE_LIST(...) ((const char *const[]){__VA_ARGS__, NULL})
