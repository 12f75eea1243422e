/* A program without the COMMON blocks or SNAPHU's allocators links, and is told what it lacks. */
#include <stddef.h>

void relax4_(void);
void SolveCS2(signed char **, short **, long, long, long, short ***);

int main(int count, char **arguments) {
    (void)arguments;
    if (count > 1)
        SolveCS2(NULL, NULL, 1, 1, 8, NULL);
    else
        relax4_();
    return 0;
}
