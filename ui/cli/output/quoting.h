/* quoting.h - any bytes as a JSON string or a CSV field, in which text stays text. */
#pragma once

#include "base/text.h"

/* Always valid UTF-8, with every control character escaped. */
void quote_for_json(struct text *out, const char *bytes, size_t length);

/* Controls are spelled out, and what a spreadsheet would run as a formula gets a leading '. */
void quote_for_csv(struct text *out, const char *bytes, size_t length);
