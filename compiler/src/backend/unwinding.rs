//! Writes the table by which STOP and fatal errors unwind through compiled code.
//!
//! Cranelift's own table holds absolute addresses, which the loader would have to patch in read-only
//! memory. Some linkers and hardened systems refuse that, so this one holds relative addresses.

use cranelift_codegen::CompiledCode;
use cranelift_codegen::gimli::write::{Address, EhFrame, FrameTable, RelocationTarget};
use cranelift_codegen::gimli::{DW_EH_PE_pcrel, DW_EH_PE_sdata4};
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::isa::unwind::{UnwindInfo, systemv};
use cranelift_module::FuncId;
use cranelift_object::object::write::StandardSection;
use cranelift_object::{ObjectModule, ObjectProduct};

use super::sections::Table;
use super::{Error, failed};

/// How to unwind each function defined so far.
#[derive(Default)]
pub(super) struct Unwinding(Vec<(FuncId, systemv::UnwindInfo)>);

impl Unwinding {
    pub fn add(
        &mut self,
        id: FuncId,
        code: &CompiledCode,
        isa: &dyn TargetIsa,
    ) -> Result<(), Error> {
        let Some(UnwindInfo::SystemV(steps)) = code.create_unwind_info(isa).map_err(failed)? else {
            return Err(unsupported());
        };
        self.0.push((id, steps));
        Ok(())
    }

    /// Finishes the module, with the table as its `.eh_frame` section.
    pub fn finish(self, module: ObjectModule) -> Result<ObjectProduct, Error> {
        let table = self.encode(cranelift_module::Module::isa(&module))?;
        let mut product = module.finish();
        let section = product.object.section_id(StandardSection::EhFrame);
        product.object.append_section_data(section, table.bytes(), size_of::<usize>() as u64);
        let functions: Vec<_> = self.0.iter().map(|(id, _)| product.function_symbol(*id)).collect();
        table.add_addresses(&mut product, section, |target| match target {
            RelocationTarget::Symbol(at) => Some(functions[at]),
            RelocationTarget::Section(_) => None,
        })?;
        Ok(product)
    }

    fn encode(&self, isa: &dyn TargetIsa) -> Result<Table, Error> {
        let mut common = isa.create_systemv_cie().ok_or_else(unsupported)?;
        common.fde_address_encoding = DW_EH_PE_pcrel | DW_EH_PE_sdata4;
        let mut frames = FrameTable::default();
        let common = frames.add_cie(common);
        for (symbol, (_, steps)) in self.0.iter().enumerate() {
            frames.add_fde(common, steps.to_fde(Address::Symbol { symbol, addend: 0 }));
        }
        let mut table = EhFrame(Table::new());
        frames.write_eh_frame(&mut table).map_err(failed)?;
        Ok(table.0)
    }
}

fn unsupported() -> Error {
    failed("this machine has no System V unwinding")
}
