/* A RELAX-IV driver as a loadable module. Its arrays are what gfortran makes of COMMON blocks. */
int input_[3], arrays_[1], arraye_[1], arrayrc_[1], arrayu_[1], arrayx_[1], arrayb_[2], fs_[1];

void inidat_(void), relax4_(void);

#define EXPORT __attribute__((visibility("default"), noinline))

/* Asks for `amount` over the one arc. */
EXPORT void ask(int amount) {
    input_[0] = 2, input_[1] = 1, arrays_[0] = 1, arraye_[0] = 2, arrayrc_[0] = 7;
    arrayu_[0] = 100, arrayx_[0] = 0, arrayb_[0] = -amount, arrayb_[1] = amount, fs_[0] = 1;
}

EXPORT int flow(void) { return fs_[0] ? arrayx_[0] : -1; }

/* The last call here becomes a jump, so RELAX4 returns straight to this function's caller. */
EXPORT void jump(void) {
    inidat_();
    relax4_();
}

static void (*volatile pointer)(void);

/* Calls RELAX4 in the plain way. */
EXPORT int call(void) {
    relax4_();
    return fs_[0];
}

/* Calls a routine that ends with a jump, as f2py's wrappers do: its own, or another module's. */
EXPORT int wrap(void (*routine)(void)) {
    pointer = routine;
    pointer();
    return fs_[0];
}
