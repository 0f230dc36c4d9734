#include "import/ratioscore/ratioscore.h"

#include "import/ratioscore/notation.h"

static void free_notation(struct notation *notation)
{
    for (size_t i = 0; i < notation->voices.count; i++)
        ARRAY_FREE(&notation->voices.items[i].marks);
    ARRAY_FREE(&notation->voices);
    ARRAY_FREE(&notation->moments);
    ARRAY_FREE(&notation->tempos);
    ARRAY_FREE(&notation->bars);
}

bool ratioscore_read(struct score *score, const char *encoding, struct draft *draft,
                     struct failure *failure)
{
    struct segment_list *segments = &score->ratioscore.segments;
    struct notation notation = {0};

    if (!source_text_open(&score->ratioscore.text, &score->source, encoding, failure))
        return false;
    if (!segment_find_all(&score->ratioscore.text, segments))
        return FAIL_NO_MEMORY(failure);
    for (size_t i = 0; i < segments->count && !draft->is_out_of_memory; i++)
        notation_read_segment(&notation, draft, &segments->items[i]);
    if (!draft->is_out_of_memory)
        notation_perform(&notation, draft);
    free_notation(&notation);
    return true;
}
