#include "repair/edit.h"

bool edit_list_add(struct edit_list *list, enum edit_kind kind, uint32_t number, const char *text)
{
    if (!ARRAY_RESERVE(list, 1))
        return false;

    char *copy = text ? strdup(text) : NULL;

    list->items[list->count++] = (struct edit){kind, number, copy};
    return copy || !text;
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
    for (const struct edit *other = list->items; other && other < list->items + list->count;
         other++) {
        if (other->kind == edit.kind && other->number == edit.number &&
            (!edit.text || (other->text && strcmp(other->text, edit.text) == 0)))
            return true;
    }
    return false;
}

bool edit_list_join(struct edit_list *list, const struct edit_list *more)
{
    for (size_t i = 0; i < more->count; i++) {
        const struct edit edit = more->items[i];

        if (!edit_list_has(list, edit) && !edit_list_add(list, edit.kind, edit.number, edit.text))
            return false;
    }
    return true;
}
