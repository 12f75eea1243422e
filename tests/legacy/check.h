/* An assertion that NDEBUG does not remove. */
#include <stdio.h>
#include <stdlib.h>

#define CHECK(claim)                                                                               \
    ((claim) ? (void)0                                                                             \
             : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #claim), exit(2)))
