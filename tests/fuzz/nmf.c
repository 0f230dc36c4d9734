/* NMF scores. */
#include "fuzz/exercise.h"
#include "score/score.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (score_recognise(bytes, size) == SCORE_NMF)
        exercise(bytes, size);
    return 0;
}
