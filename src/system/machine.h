/* machine.h - what makes the program quicker or more exact, where the system offers it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Those that this process may use; at least 1. */
size_t machine_count_processors(void);

/* For memory that is about to be filled. Page faults cost more than the copy itself unless the
 * pages are huge. */
void machine_prefer_huge_pages(uint8_t *bytes, size_t size);

/* Linux would otherwise wake this thread up to 50 microseconds late, to save power. */
void machine_prefer_exact_waking(void);

/* Lets other threads go before this one, and before those that it starts. */
void machine_prefer_other_threads(void);
