#include <ctype.h>
#include <math.h>

#include "import/ratioscore/values.h"

enum {
    KEYS_PER_OCTAVE = 12,
    CENTS_PER_KEY = 100,
    CONCERT_A_KEY = 69,
    CONCERT_A_HERTZ = 440,

    /* A level of nesting holds a waiting quotient and product, and what opened it. */
    MOST_WAITING = 3 * (DEEPEST_NESTING + 1)
};

/* By how tightly they bind: in Ratioscore 5*3/2*4 is 15/8. */
enum operation {
    OPEN_BRACKET,
    DIVIDE,
    MULTIPLY,
    RAISE
};

struct waiting {
    enum operation operation;
    double left; /* of a bracket, the sign before it */
};

/* An expression read from the left, with a stack of bounded size in place of recursion. */
struct evaluation {
    const char *next;
    double value;
    struct waiting stack[MOST_WAITING];
    size_t count;
    size_t depth;
    enum reading reading;
};

static void wait_for_operand(struct evaluation *state, enum operation operation, double left)
{
    if ((operation == OPEN_BRACKET || operation == RAISE) && ++state->depth > DEEPEST_NESTING)
        state->reading = READING_TOO_DEEP;
    else
        state->stack[state->count++] = (struct waiting){operation, left};
}

/* Applies what waits, back to the last bracket, as long as it binds at least so tightly. */
static void apply_waiting(struct evaluation *state, enum operation loosest)
{
    while (state->count > 0 && state->stack[state->count - 1].operation >= loosest) {
        const struct waiting waiting = state->stack[--state->count];

        if (waiting.operation == RAISE) {
            state->value = pow(waiting.left, state->value);
            state->depth--;
        } else if (waiting.operation == MULTIPLY) {
            state->value *= waiting.left;
        } else if (state->value != 0) {
            state->value = waiting.left / state->value;
        } else {
            state->reading = READING_ZERO_DENOMINATOR;
        }
    }
}

static double take_sign(const char **input)
{
    const char sign = **input;

    *input += sign == '-' || sign == '+';
    return sign == '-' ? -1 : 1;
}

static void take_operand(struct evaluation *state)
{
    double sign = take_sign(&state->next);
    struct ratio number = ratio_whole(0);

    while (*state->next == '(' && state->reading == READING_GOOD) {
        wait_for_operand(state, OPEN_BRACKET, sign);
        state->next++;
        sign = take_sign(&state->next);
    }
    if (state->reading == READING_GOOD)
        state->reading = value_take_decimal(&state->next, &number);
    state->value = sign * ratio_approximate(number);
}

static void close_brackets(struct evaluation *state)
{
    for (; *state->next == ')' && state->reading == READING_GOOD; state->next++) {
        apply_waiting(state, DIVIDE);
        if (state->count == 0) {
            state->reading = READING_NONSENSE;
        } else {
            state->value *= state->stack[--state->count].left;
            state->depth--;
        }
    }
}

static bool take_operator(struct evaluation *state)
{
    const char symbol = *state->next;

    if (state->reading != READING_GOOD || symbol == '\0' || !strchr("/:*^", symbol))
        return false;

    const enum operation operation = symbol == '*' ? MULTIPLY : DIVIDE;

    /* Powers group from the right, so one never ends the one before it. */
    if (symbol != '^')
        apply_waiting(state, operation);
    wait_for_operand(state, symbol == '^' ? RAISE : operation, state->value);
    state->next++;
    return true;
}

static enum reading take_expression(const char **input, double *value)
{
    struct evaluation state = {.next = *input};

    do {
        take_operand(&state);
        close_brackets(&state);
    } while (take_operator(&state));
    if (state.reading == READING_GOOD)
        apply_waiting(&state, DIVIDE);
    *input = state.next;
    *value = state.value;
    if (state.reading != READING_GOOD)
        return state.reading;
    if (state.count > 0 || isnan(state.value))
        return READING_NONSENSE;
    return isinf(state.value) ? READING_TOO_LARGE : READING_GOOD;
}

enum reading value_read_pitch(const char *token, double reference, double *pitch)
{
    double value;
    const enum reading reading = take_expression(&token, &value);

    if (reading != READING_GOOD)
        return reading;
    if (strcmp(token, "c") == 0)
        *pitch = reference + value / CENTS_PER_KEY;
    else if (strcmp(token, "m") == 0)
        *pitch = value;
    else if (strcmp(token, "z") == 0 && value > 0)
        *pitch = CONCERT_A_KEY + KEYS_PER_OCTAVE * log2(value / CONCERT_A_HERTZ);
    else if (*token == '\0' && value > 0)
        *pitch = reference + KEYS_PER_OCTAVE * log2(value);
    else
        return READING_NONSENSE;
    return READING_GOOD;
}

enum reading value_read_reference(const char *token, double *pitch)
{
    static const char octave[] = "C D EF G A B";
    const size_t length = strlen(token);

    if (length > 0 && token[length - 1] == 'z')
        return value_read_pitch(token, 0, pitch);

    const char *letter =
        isalpha((unsigned char)*token) ? strchr(octave, toupper((unsigned char)*token)) : NULL;

    if (!letter)
        return READING_NONSENSE;

    double key = (double)(letter - octave);

    for (token++; *token == '#' || *token == 'b'; token++)
        key += *token == '#' ? 1 : -1;
    if (!isdigit((unsigned char)*token))
        return READING_NONSENSE;
    key += KEYS_PER_OCTAVE * (*token++ - '0' + 1);
    if (*token == '\0') {
        *pitch = key;
        return READING_GOOD;
    }
    if ((*token != '+' && *token != '-') || token[strlen(token) - 1] != 'c')
        return READING_NONSENSE;
    return value_read_pitch(token, key, pitch);
}
