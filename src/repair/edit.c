#include "repair/edit.h"

#include "base/number.h"

bool edit_list_add(struct edit_list *list, struct edit edit)
{
    return ARRAY_RESERVE(list, 1) && (!edit.text || (edit.text = strdup(edit.text))) &&
           ARRAY_PUSH(list, edit);
}

void edit_list_free(struct edit_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].text);
    ARRAY_FREE(list);
}

const struct edit *edit_list_find(const struct edit_list *list, enum edit_kind kind)
{
    for (size_t i = list->count; i-- > 0;) {
        if (list->items[i].kind == kind)
            return &list->items[i];
    }
    return NULL;
}

bool edit_list_has(const struct edit_list *list, struct edit edit)
{
    for (size_t i = 0; i < list->count; i++) {
        const struct edit *other = &list->items[i];

        if (other->kind == edit.kind && other->number == edit.number &&
            other->place.kind == edit.place.kind &&
            (edit.place.kind == PLACE_START ||
             ratio_compare(other->place.amount, edit.place.amount) == 0))
            return true;
    }
    return false;
}

void edit_add_value(struct text *out, const struct edit *edit)
{
    if (edit->text) {
        text_add(out, edit->text);
        return;
    }
    if (edit->place.kind == PLACE_TICK) {
        text_add(out, "tick=");
        number_add_integer(out, ratio_floor(edit->place.amount));
        text_add_char(out, '@');
    }
    if (edit->kind == EDIT_MEND)
        text_add(out, finding_kinds[edit->code].name);
    else if (edit->kind == EDIT_SIGNATURE || edit->kind == EDIT_PICKUP)
        signature_add(out, edit->signature);
    else if (edit->kind == EDIT_TEMPO)
        text_format(out, "%uus", edit->us_per_quarter);
    else if (edit->kind >= EDIT_DIVISION)
        number_add_integer(out, edit->number);
}
