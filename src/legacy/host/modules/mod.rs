//! Which loaded module made a call, and the symbols that it uses.
//!
//! The return address usually lies in the caller. But a compiler may turn a routine's last call
//! into a jump, and the address is then that of whoever called the routine. So it is believed
//! outright only if the instruction before it calls the entry point.

mod elf;
mod instruction;

use super::{Block, CommonBlocks, LINKED_BLOCKS, LINKED_SNAPHU_MEMORY, SYMBOLS, SnaphuMemory};
use crate::base::error::Error;
use crate::base::memory;
use elf::Module;
use std::cell::Cell;
use std::ffi::{CStr, c_int, c_void};

const RELAX4: &CStr = c"relax4_";

thread_local! {
    /// The `/INPUT/` of this thread's last `INIDAT`, until a `RELAX4` follows it.
    static INITIALISED: Cell<Option<*mut i32>> = const { Cell::new(None) };
}

/// A call of an entry point. Both addresses are 0 if the stack cannot be read.
#[derive(Default)]
pub(in crate::legacy) struct Call {
    entry_point: usize,
    return_address: usize,
}

// The unwinder that Rust's panics use.
unsafe extern "C" {
    fn _Unwind_Backtrace(
        visit: unsafe extern "C" fn(*mut c_void, *mut c_void) -> c_int,
        data: *mut c_void,
    ) -> c_int;
    fn _Unwind_GetIP(frame: *mut c_void) -> usize;
    fn _Unwind_GetRegionStart(frame: *mut c_void) -> usize;
}

impl Call {
    /// The entry point must call this itself, outside any closure.
    #[inline(never)]
    pub(in crate::legacy) fn of_this_entry_point() -> Self {
        /// The frames are this function's, the entry point's and the caller's.
        unsafe extern "C" fn visit(frame: *mut c_void, data: *mut c_void) -> c_int {
            const STOP: c_int = 4;
            // SAFETY: `data` is the pair below, and the unwinder gave `frame`.
            unsafe {
                let (depth, call) = &mut *data.cast::<(u32, Call)>();
                match depth {
                    0 => {}
                    1 => call.entry_point = _Unwind_GetRegionStart(frame),
                    _ => {
                        call.return_address = _Unwind_GetIP(frame);
                        return STOP;
                    }
                }
                *depth += 1;
            }
            0
        }
        let mut walk = (0u32, Call::default());
        // SAFETY: `visit` takes this pair, which outlives the walk.
        unsafe { _Unwind_Backtrace(visit, (&raw mut walk).cast()) };
        walk.1
    }

    /// The blocks that the calling module's own code uses. `entry` is the entry point's symbol.
    pub(in crate::legacy) fn common_blocks(&self, entry: &CStr) -> Result<CommonBlocks, Error> {
        let initialised = INITIALISED.take();
        let caller = elf::containing(self.return_address, |module| {
            let is_certain =
                instruction::calls(module, self.return_address, self.entry_point, entry);
            (blocks_of(module), is_certain)
        });
        let blocks = match caller {
            Some((Some(blocks), true)) => blocks,
            Some((None, true)) => blocks_of_no_driver(&drivers()?),
            Some((Some(blocks), false)) if initialised == Some(blocks[Block::Input]) => blocks,
            _ => only_blocks(caller.and_then(|caller| caller.0))?,
        };
        INITIALISED.set((entry != RELAX4).then_some(blocks[Block::Input]));
        Ok(blocks)
    }

    /// The allocators that the calling module defines, or else those of the program.
    pub(in crate::legacy) fn snaphu_memory(&self) -> SnaphuMemory {
        let own = elf::containing(self.return_address, |module| {
            Some([
                module.definition(c"Free2DArray")?,
                module.definition(c"Get2DRowColZeroMem")?,
            ])
        });
        // SAFETY: `SnaphuMemory` is the addresses of these two functions, in this order.
        own.flatten()
            .map_or(LINKED_SNAPHU_MEMORY, |addresses| unsafe {
                std::mem::transmute::<[*mut c_void; 2], SnaphuMemory>(addresses)
            })
    }
}

/// `None` if the module shows no RELAX-IV problem.
fn blocks_of(module: &Module) -> Option<CommonBlocks> {
    let mut blocks = CommonBlocks(module.addresses(&SYMBOLS).map(<*mut c_void>::cast));
    let input = LINKED_BLOCKS[Block::Input];
    // A static link also reaches hidden symbols, and a program may spread its blocks over libraries.
    if blocks[Block::Input] == input
        || (blocks[Block::Input].is_null() && module.contains(input.addr()))
    {
        for (block, linked) in blocks.0.iter_mut().zip(LINKED_BLOCKS.0) {
            if block.is_null() {
                *block = linked;
            }
        }
    }
    let has = |block| !blocks[block].is_null();
    (has(Block::Input) && has(Block::Tails)).then_some(blocks)
}

/// The blocks of each module that has a call of `RELAX4` in it. They are `None` if it hides them.
fn drivers() -> Result<Vec<Option<CommonBlocks>>, Error> {
    let (mut drivers, mut result) = (Vec::new(), Ok(()));
    elf::for_each(|module| {
        let (imports, holds_us) = (
            module.imports(RELAX4),
            module.contains((&raw const LINKED_BLOCKS).addr()),
        );
        if (imports || holds_us) && result.is_ok() {
            match blocks_of(module) {
                None if holds_us => {}
                blocks => result = memory::push(&mut drivers, blocks),
            }
        }
    });
    result?;
    Ok(drivers)
}

/// For a caller that declares no blocks: those of the program, unless another driver owns them.
fn blocks_of_no_driver(drivers: &[Option<CommonBlocks>]) -> CommonBlocks {
    let is_linked = |blocks: &CommonBlocks| blocks[Block::Input] == LINKED_BLOCKS[Block::Input];
    if drivers.iter().flatten().any(is_linked) {
        CommonBlocks::default()
    } else {
        LINKED_BLOCKS
    }
}

/// For a call of unknown origin: the blocks that every module that may have made it uses.
fn only_blocks(at_return_address: Option<CommonBlocks>) -> Result<CommonBlocks, Error> {
    let drivers = drivers()?;
    let undeclared = blocks_of_no_driver(&drivers);
    let mut candidates = (drivers.iter())
        .map(|blocks| blocks.unwrap_or(undeclared))
        .chain(at_return_address);
    let first = candidates.next().unwrap_or(undeclared);
    if candidates.all(|blocks| blocks[Block::Input] == first[Block::Input]) {
        return Ok(first);
    }
    Err(Error::Argument(
        "several loaded modules have COMMON blocks of their own, and it cannot tell which of them \
         called; call it by name, and compile the caller with -fno-optimize-sibling-calls"
            .into(),
    ))
}
