//! Reads the call instruction before a return address.

use super::elf::Module;
use std::ffi::CStr;

/// Where a call goes.
enum Target {
    Code(usize),
    /// To the address that the loader wrote at this one.
    #[cfg_attr(target_arch = "aarch64", expect(dead_code))]
    Slot(usize),
}

/// Whether it calls the function at `entry_point`, whose symbol is `name`. A form that is not known
/// here, such as a call through a register, gives false.
pub(super) fn calls(
    module: &Module,
    return_address: usize,
    entry_point: usize,
    name: &CStr,
) -> bool {
    match target(module, return_address) {
        Some(Target::Code(address)) if address == entry_point => true,
        Some(Target::Code(stub)) => {
            slot_of_stub(module, stub).is_some_and(|slot| module.binds(slot, name))
        }
        Some(Target::Slot(slot)) => module.binds(slot, name),
        None => false,
    }
}

#[cfg(target_arch = "x86_64")]
fn target(module: &Module, return_address: usize) -> Option<Target> {
    let [first, second, distance @ ..] = module.code::<6>(return_address.checked_sub(6)?)?;
    let address = return_address.wrapping_add_signed(i32::from_le_bytes(distance) as isize);
    match [first, second] {
        [_, 0xe8] => Some(Target::Code(address)),
        [0xff, 0x15] => Some(Target::Slot(address)),
        _ => None,
    }
}

/// A stub is `jmp *slot(%rip)`, perhaps after `endbr64` and the prefix `bnd`.
#[cfg(target_arch = "x86_64")]
fn slot_of_stub(module: &Module, mut stub: usize) -> Option<usize> {
    stub += 4 * usize::from(module.code(stub)? == [0xf3, 0x0f, 0x1e, 0xfa]);
    stub += usize::from(module.code(stub)? == [0xf2]);
    let [0xff, 0x25, distance @ ..] = module.code::<6>(stub)? else {
        return None;
    };
    Some((stub + 6).wrapping_add_signed(i32::from_le_bytes(distance) as isize))
}

#[cfg(target_arch = "aarch64")]
fn target(module: &Module, return_address: usize) -> Option<Target> {
    const BL: u32 = 0b10_0101;
    let call = return_address.checked_sub(4)?;
    let word = u32::from_le_bytes(module.code(call)?);
    let distance = (word << 6) as i32 >> 4;
    (word >> 26 == BL).then(|| Target::Code(call.wrapping_add_signed(distance as isize)))
}

/// A stub starts with `adrp x16, page` and `ldr x17, [x16, offset]`, perhaps after `bti c`.
#[cfg(target_arch = "aarch64")]
fn slot_of_stub(module: &Module, mut stub: usize) -> Option<usize> {
    let word = |address| module.code(address).map(u32::from_le_bytes);
    stub += 4 * usize::from(word(stub)? == 0xd503_245f);
    let (adrp, ldr) = (word(stub)?, word(stub + 4)?);
    let pages = ((adrp << 8) as i32 >> 13 << 2) as isize | (adrp >> 29 & 3) as isize;
    (adrp & 0x9f00_001f == 0x9000_0010 && ldr & 0xffc0_03ff == 0xf940_0211).then(|| {
        (stub & !0xfff).wrapping_add_signed(pages << 12) + 8 * (ldr >> 10 & 0xfff) as usize
    })
}
