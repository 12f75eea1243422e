/* usage: host local|global call|jump|wrap|cross LIBRARY... Loads the libraries in turn, as Python
 * or R does, and has each one that is a driver solve a problem of its own. */
#include "../check.h"
#include <dlfcn.h>
#include <string.h>

int main(int count, char **arguments) {
    struct {
        void (*ask)(int), (*jump)(void);
        int (*flow)(void), (*call)(void), (*wrap)(void (*)(void));
    } driver[8];
    int drivers = 0, scope = strcmp(arguments[1], "global") ? RTLD_LOCAL : RTLD_GLOBAL;
    for (int place = 3; place < count; place++) {
        void *module = dlopen(arguments[place], RTLD_LAZY | scope);
        CHECK(module);
#define FIND(name) (*(void **)&driver[drivers].name = dlsym(module, #name))
        drivers += FIND(ask) && FIND(jump) && FIND(flow) && FIND(call) && FIND(wrap);
    }
    CHECK(drivers > 0);
    for (int place = drivers - 1; place >= 0; place--) {
        const char *way = arguments[2];
        driver[place].ask(5 + place);
        if (!strcmp(way, "jump"))
            driver[place].jump();
        else if (!strcmp(way, "call"))
            driver[place].call();
        else
            driver[strcmp(way, "cross") ? place : 0].wrap(driver[place].jump);
        CHECK(driver[place].flow() == 5 + place);
    }
    return 0;
}
