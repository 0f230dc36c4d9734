/* Ratioscore texts. */
#include "fuzz/exercise.h"
#include "import/score_reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (score_recognise(bytes, size) == SCORE_RATIOSCORE)
        exercise(bytes, size);
    return 0;
}
