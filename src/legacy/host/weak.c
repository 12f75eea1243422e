/* The addresses of the calling program's symbols, or null for those that it lacks.
 *
 * Stable Rust has no weak references. A strong one would stop other programs from linking, and a
 * definition would replace the caller's larger block in a static link.
 */
#include <stddef.h>
#include <stdint.h>

#define WEAK extern __attribute__((weak))

WEAK int32_t input_[], arrays_[], arraye_[], arrayrc_[], arrayu_[], arrayb_[], arrayx_[];
WEAK int32_t output_[], fs_[];
WEAK int32_t blk3_[], blk4_[], blk5_[], blk6_[], blk10_[], blk11_[], blk12_[], blk13_[];
WEAK uint8_t blkr_[];

WEAK void Free2DArray(void **array, unsigned rows);
WEAK void **Get2DRowColZeroMem(long nrow, long ncol, int pointer_size, size_t item_size);

/* In the order of `Block` in mod.rs. */
void *const mcflow_common_blocks[] = {
    input_, arrays_, arraye_, arrayrc_, arrayu_, arrayb_, arrayx_, output_, fs_, blkr_,
    blk3_, blk4_, blk5_, blk6_, blk10_, blk11_, blk12_, blk13_,
};

const struct {
    void (*free)(void **, unsigned);
    void **(*allocate)(long, long, int, size_t);
} mcflow_snaphu_memory = {Free2DArray, Get2DRowColZeroMem};
