#include "import/score_reader.h"

#include "import/nmf.h"
#include "import/ratioscore/ratioscore.h"

enum score_format score_recognise(const uint8_t *bytes, size_t size)
{
    const uint32_t seen = (uint32_t)MIN(size, BUFFER_PREVIEW_BYTES);

    if (nmf_has_signature(bytes, seen))
        return SCORE_NMF;
    return segment_has_voices_in(bytes, seen) ? SCORE_RATIOSCORE : SCORE_NONE;
}

static bool render(struct score *score, const struct score_options *options, struct draft *draft,
                   struct failure *failure)
{
    if (score->format == SCORE_RATIOSCORE)
        return ratioscore_read(score, options->encoding, draft, failure);
    nmf_read(score, &options->nmf, draft);
    return true;
}

bool score_read(struct score *score, enum score_format format, const uint8_t *bytes, size_t size,
                const struct score_options *options, struct buffer *midi, struct failure *failure)
{
    struct draft draft = {.score = score};

    *score = (struct score){.format = format};
    *midi = (struct buffer){0};

    const bool is_read = buffer_copy(&score->source, bytes, size, failure) &&
                         render(score, options, &draft, failure) &&
                         (!score->flaws.is_out_of_memory || FAIL_NO_MEMORY(failure)) &&
                         draft_write(&draft, midi, failure);

    draft_free(&draft);
    if (is_read)
        flaw_log_sort(&score->flaws);
    else
        score_free(score);
    return is_read;
}
