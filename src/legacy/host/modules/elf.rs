//! The dynamic symbols of the modules in this process.
//!
//! `dlsym` will not do. It gives a module's own definition, where the module's code may have been
//! bound to an earlier one, and it is missing from a static program.

use libc::{Elf64_Phdr, Elf64_Sym, PF_R, PF_X, PT_DYNAMIC, PT_LOAD, dl_phdr_info};
use std::ffi::{CStr, c_int, c_void};
use std::{ptr, slice};

const DT_PLTRELSZ: u64 = 2;
const DT_HASH: u64 = 4;
const DT_STRTAB: u64 = 5;
const DT_SYMTAB: u64 = 6;
const DT_RELA: u64 = 7;
const DT_RELASZ: u64 = 8;
const DT_JMPREL: u64 = 23;
const DT_GNU_HASH: u64 = 0x6fff_fef5;
const STB_WEAK: u8 = 2;
/// The relocation that puts a symbol's address in the global offset table.
const GLOB_DAT: u32 = if cfg!(target_arch = "x86_64") {
    6
} else {
    1025
};

#[repr(C)]
struct Relocation {
    offset: u64,
    /// The symbol's index above the relocation's type.
    info: u64,
    addend: i64,
}

/// A program or a shared library, which cannot be unloaded while it is visited.
///
/// Every `unsafe` block here reads a table that the loader has read before, within the sizes that
/// the module states.
pub(super) struct Module<'a> {
    base: usize,
    segments: &'a [Elf64_Phdr],
    /// The tag and value of each entry of the dynamic section.
    dynamic: &'a [[u64; 2]],
    symbols: *const Elf64_Sym,
    names: *const libc::c_char,
}

pub(super) fn for_each(mut visit: impl FnMut(&Module)) {
    unsafe extern "C" fn relay(info: *mut dl_phdr_info, _: usize, data: *mut c_void) -> c_int {
        // SAFETY: the loader gave `info`, and `data` is the reference below.
        unsafe { (*data.cast::<&mut dyn FnMut(&Module)>())(&Module::new(&*info)) };
        0
    }
    let mut visit: &mut dyn FnMut(&Module) = &mut visit;
    // SAFETY: `relay` takes this reference, which outlives the walk.
    unsafe { libc::dl_iterate_phdr(Some(relay), (&raw mut visit).cast()) };
}

/// What `look` finds in the module that holds `address`, if one does.
pub(super) fn containing<R>(address: usize, look: impl Fn(&Module) -> R) -> Option<R> {
    let mut found = None;
    for_each(|module| {
        if module.contains(address) {
            found = Some(look(module));
        }
    });
    found
}

impl<'a> Module<'a> {
    /// # Safety
    /// `info` comes from `dl_iterate_phdr`.
    unsafe fn new(info: &'a dl_phdr_info) -> Self {
        let base = info.dlpi_addr as usize;
        // SAFETY: see `Module`.
        let segments = unsafe { slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()) };
        let dynamic = segments.iter().find(|segment| segment.p_type == PT_DYNAMIC);
        let dynamic = dynamic.map_or(&[][..], |segment| {
            let start = ptr::with_exposed_provenance(base.wrapping_add(segment.p_vaddr as usize));
            // SAFETY: see `Module`.
            unsafe {
                slice::from_raw_parts(start, segment.p_memsz as usize / size_of::<[u64; 2]>())
            }
        });
        let mut module = Module {
            base,
            segments,
            dynamic,
            symbols: ptr::null(),
            names: ptr::null(),
        };
        module.symbols = module.table(DT_SYMTAB).unwrap_or_default();
        module.names = module.table(DT_STRTAB).unwrap_or_default();
        module
    }

    pub(super) fn contains(&self, address: usize) -> bool {
        self.holds(address, 1, 0)
    }

    /// The instructions at `address`, if that is readable code of this module.
    pub(super) fn code<const N: usize>(&self, address: usize) -> Option<[u8; N]> {
        // SAFETY: the segment is mapped and readable.
        (self.holds(address, N, PF_R | PF_X))
            .then(|| unsafe { *ptr::with_exposed_provenance(address) })
    }

    fn holds(&self, address: usize, length: usize, flags: u32) -> bool {
        self.segments.iter().any(|segment| {
            let offset = address.wrapping_sub(self.at(segment.p_vaddr).addr());
            segment.p_type == PT_LOAD
                && segment.p_flags & flags == flags
                && offset.saturating_add(length) <= segment.p_memsz as usize
        })
    }

    /// Whether the module refers to `name`.
    pub(super) fn imports(&self, name: &CStr) -> bool {
        self.references().any(|reference| reference.1 == name)
    }

    /// Whether the loader writes the address of `name` at `slot`.
    pub(super) fn binds(&self, slot: usize, name: &CStr) -> bool {
        self.references()
            .any(|(relocation, found)| self.at(relocation.offset).addr() == slot && found == name)
    }

    /// Where the module's code finds each of these variables, or null.
    pub(super) fn addresses<const N: usize>(&self, names: &[&CStr; N]) -> [*mut c_void; N] {
        let mut addresses = names.map(|name| self.definition(name).unwrap_or_default());
        for (relocation, name) in self
            .references()
            .filter(|entry| entry.0.info as u32 == GLOB_DAT)
        {
            if let Some(place) = names.iter().position(|&wanted| wanted == name) {
                // SAFETY: the loader wrote an address there.
                addresses[place] = unsafe { *self.at(relocation.offset).cast() };
            }
        }
        addresses
    }

    /// The address of a symbol that the module defines and exports.
    pub(super) fn definition(&self, name: &CStr) -> Option<*mut c_void> {
        let mut symbols = self.candidates(name).map(|index| self.symbol(index));
        let (symbol, _) = symbols.find(|(symbol, found)| symbol.st_shndx != 0 && *found == name)?;
        Some(self.at(symbol.st_value))
    }

    /// The indices of the symbols among which a definition of `name` must be.
    fn candidates(&self, name: &CStr) -> std::ops::Range<usize> {
        let Some(table) = self.table::<u32>(DT_GNU_HASH) else {
            // The second word of the older table counts the symbols. SAFETY: see `Module`.
            return 0..self
                .table::<u32>(DT_HASH)
                .map_or(0, |table| unsafe { *table.add(1) } as usize);
        };
        // SAFETY: see `Module`.
        let word = |index: usize| unsafe { *table.add(index) } as usize;
        // Four words and a filter come before the buckets. Then each hashed symbol has a word,
        // which is odd for the last of a bucket.
        let (buckets, first_hashed, first_bucket) = (word(0), word(1), 4 + 2 * word(2));
        let hash = (name.to_bytes().iter()).fold(5381u32, |hash, &byte| {
            hash.wrapping_mul(33).wrapping_add(byte.into())
        });
        let first = (hash as usize)
            .checked_rem(buckets)
            .map_or(0, |bucket| word(first_bucket + bucket));
        if first == 0 {
            return 0..0;
        }
        let mut last = first;
        while word(first_bucket + buckets + last - first_hashed) % 2 == 0 {
            last += 1;
        }
        first..last + 1
    }

    /// The relocations that name a symbol, except weak references such as this library's own.
    fn references(&self) -> impl Iterator<Item = (&'a Relocation, &'a CStr)> {
        let list = |(start, size)| match (self.table::<Relocation>(start), self.entry(size)) {
            // SAFETY: see `Module`.
            (Some(start), Some(size)) => unsafe {
                slice::from_raw_parts(start, size as usize / size_of::<Relocation>())
            },
            _ => &[],
        };
        [(DT_RELA, DT_RELASZ), (DT_JMPREL, DT_PLTRELSZ)]
            .into_iter()
            .flat_map(list)
            .filter(|relocation| relocation.info >> 32 != 0)
            .filter_map(|relocation| {
                let (symbol, name) = self.symbol((relocation.info >> 32) as usize);
                (symbol.st_shndx != 0 || symbol.st_info >> 4 != STB_WEAK)
                    .then_some((relocation, name))
            })
    }

    fn symbol(&self, index: usize) -> (&'a Elf64_Sym, &'a CStr) {
        // SAFETY: see `Module`. The index came from one of its tables.
        unsafe {
            let symbol = &*self.symbols.add(index);
            (
                symbol,
                CStr::from_ptr(self.names.add(symbol.st_name as usize)),
            )
        }
    }

    fn entry(&self, tag: u64) -> Option<u64> {
        let mut entries = self.dynamic.iter().take_while(|entry| entry[0] != 0);
        entries.find(|entry| entry[0] == tag).map(|entry| entry[1])
    }

    /// Some loaders add the module's base to these entries, and some leave them.
    fn table<T>(&self, tag: u64) -> Option<*const T> {
        let value = self.entry(tag)?;
        Some(if self.contains(value as usize) {
            ptr::with_exposed_provenance(value as usize)
        } else {
            self.at(value).cast()
        })
    }

    fn at(&self, offset: u64) -> *mut c_void {
        ptr::with_exposed_provenance_mut(self.base.wrapping_add(offset as usize))
    }
}
