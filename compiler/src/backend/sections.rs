//! Moves what gimli writes into the object file, with the addresses that the linker is to fill in.

use cranelift_codegen::gimli::LittleEndian;
use cranelift_codegen::gimli::write::{EndianVec, RelocateWriter, Relocation, RelocationTarget};
use cranelift_object::ObjectProduct;
use cranelift_object::object::write::{self, SectionId, SymbolId};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind};

use super::{Error, failed};

/// An encoded section, and where it refers to a function or to another section.
#[derive(Clone)]
pub(super) struct Table {
    bytes: EndianVec<LittleEndian>,
    addresses: Vec<Relocation>,
}

impl Table {
    pub fn new() -> Table {
        Table { bytes: EndianVec::new(LittleEndian), addresses: Vec::new() }
    }

    pub fn bytes(&self) -> &[u8] {
        self.bytes.slice()
    }

    /// Records the addresses of this table, which is the whole of `section`.
    pub fn add_addresses(
        &self,
        product: &mut ObjectProduct,
        section: SectionId,
        symbol_of: impl Fn(RelocationTarget) -> Option<SymbolId>,
    ) -> Result<(), Error> {
        for &Relocation { offset, size, target, addend, eh_pe } in &self.addresses {
            let symbol = symbol_of(target).ok_or_else(|| failed("a table refers to nothing"))?;
            let kind =
                if eh_pe.is_some() { RelocationKind::Relative } else { RelocationKind::Absolute };
            let flags = RelocationFlags::Generic {
                kind,
                encoding: RelocationEncoding::Generic,
                size: 8 * size,
            };
            let address = write::Relocation { offset: offset as u64, symbol, addend, flags };
            product.object.add_relocation(section, address).map_err(failed)?;
        }
        Ok(())
    }
}

impl RelocateWriter for Table {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, address: Relocation) {
        self.addresses.push(address);
    }
}
