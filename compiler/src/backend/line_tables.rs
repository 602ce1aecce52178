//! Writes the DWARF by which gdb and perf turn an address into a routine and a line of BASIC.

use std::collections::HashMap;
use std::os::unix::ffi::OsStrExt;

use cranelift_codegen::CompiledCode;
use cranelift_codegen::gimli::write::{
    Address, AttributeValue, Dwarf, LineProgram, LineString, Range, RangeList, RelocationTarget,
    Sections, Unit as CompilationUnit,
};
use cranelift_codegen::gimli::{self as dw, Encoding, Format, LineEncoding};
use cranelift_module::FuncId;
use cranelift_object::ObjectProduct;
use cranelift_object::object::SectionKind;

use super::sections::Table;
use super::{Error, failed};
use crate::ir::{Item, Line, Unit};

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };

/// A native function, and the line from which each stretch of it comes.
pub(super) struct Function {
    id: FuncId,
    size: u64,
    rows: Vec<(u64, Line)>,
}

impl Function {
    pub fn new(id: FuncId, code: &CompiledCode) -> Function {
        let stretches = code.buffer.get_srclocs_sorted().iter().filter(|it| !it.loc.is_default());
        let mut rows: Vec<(u64, Line)> =
            stretches.map(|it| (it.start.into(), it.loc.bits())).collect();
        rows.dedup_by_key(|(_, line)| *line);
        // The prologue gets a row of its own, as gdb takes the second row for where it ends.
        rows.insert(0, (0, rows.first().map_or(1, |&(_, line)| line)));
        Function { id, size: code.code_buffer().len() as u64, rows }
    }
}

/// DWARF ends a string with a zero byte, and a list of files with an empty string.
fn as_string(bytes: &[u8]) -> Vec<u8> {
    if bytes.is_empty() { b"?".to_vec() } else { bytes.iter().map(|&byte| byte.max(1)).collect() }
}

/// The tables of the units defined so far.
#[derive(Default)]
pub(super) struct LineTables {
    dwarf: Dwarf,
    /// What each symbol number in the tables stands for.
    functions: Vec<FuncId>,
}

impl LineTables {
    /// The last of the `functions` is the one by which the unit is called.
    pub fn add(&mut self, item: &Item, unit: &Unit, functions: Vec<Function>) {
        let sources = item.sources.files();
        let path_of = |at: usize| as_string(sources[at].path.as_os_str().as_bytes());
        let (here, own) = (LineString::String(b".".to_vec()), LineString::String(path_of(0)));
        let mut program =
            LineProgram::new(ENCODING, LineEncoding::default(), here, None, own, None);
        let files: Vec<_> = (0..sources.len())
            .map(|item| {
                program.add_file(
                    LineString::String(path_of(item)),
                    program.default_directory(),
                    None,
                )
            })
            .collect();
        let first_symbol = self.functions.len();
        let start_of = |at: usize| Address::Symbol { symbol: first_symbol + at, addend: 0 };
        for (at, function) in functions.iter().enumerate() {
            program.begin_sequence(Some(start_of(at)));
            for &(offset, line) in &function.rows {
                let (item, line) = unit.info.item_and_line(line);
                let row = program.row();
                (row.address_offset, row.file, row.line) = (offset, files[item], line.into());
                program.generate_row();
            }
            program.end_sequence(function.size);
        }

        let mut described = CompilationUnit::new(ENCODING, program);
        let ranges = (functions.iter().enumerate()).map(|(at, function)| Range::StartLength {
            begin: start_of(at),
            length: function.size,
        });
        let ranges = described.ranges.add(RangeList(ranges.collect()));
        let root = described.root();
        for (name, value) in [
            (dw::DW_AT_producer, AttributeValue::String(b"sma".to_vec())),
            // DWARF has no BASIC, and gdb steps best through what it takes for C.
            (dw::DW_AT_language, AttributeValue::Language(dw::DW_LANG_C)),
            (dw::DW_AT_name, AttributeValue::String(path_of(0))),
            (dw::DW_AT_low_pc, AttributeValue::Address(Address::Constant(0))),
            (dw::DW_AT_ranges, AttributeValue::RangeListRef(ranges)),
        ] {
            described.get_mut(root).set(name, value);
        }
        if let Some(directory) = &item.directory {
            let directory = AttributeValue::String(as_string(directory.as_os_str().as_bytes()));
            described.get_mut(root).set(dw::DW_AT_comp_dir, directory);
        }
        let own_name = unit.info.declared_name.as_ref().filter(|_| unit.info.is_inner);
        let (name, last) = (own_name.unwrap_or(&unit.info.name), functions.len() - 1);
        for (at, function) in functions.into_iter().enumerate() {
            let name = if at == last { name.clone() } else { format!("{name}.part{}", at + 1) };
            let routine = described.add(root, dw::DW_TAG_subprogram);
            let routine = described.get_mut(routine);
            routine.set(dw::DW_AT_name, AttributeValue::String(as_string(name.as_bytes())));
            routine.set(dw::DW_AT_low_pc, AttributeValue::Address(start_of(at)));
            routine.set(dw::DW_AT_high_pc, AttributeValue::Udata(function.size));
            self.functions.push(function.id);
        }
        self.dwarf.units.add(described);
    }

    pub fn finish(mut self, product: &mut ObjectProduct) -> Result<(), Error> {
        let mut tables = Sections::new(Table::new());
        self.dwarf.write(&mut tables).map_err(failed)?;
        let mut sections = HashMap::new();
        tables.for_each(|id, table| {
            if !table.bytes().is_empty() {
                let section =
                    product.object.add_section(Vec::new(), id.name().into(), SectionKind::Debug);
                product.object.append_section_data(section, table.bytes(), 1);
                sections.insert(id, (section, product.object.section_symbol(section)));
            }
            Ok::<(), Error>(())
        })?;
        let functions: Vec<_> =
            self.functions.iter().map(|&id| product.function_symbol(id)).collect();
        tables.for_each(|id, table| {
            let Some(&(section, _)) = sections.get(&id) else { return Ok(()) };
            table.add_addresses(product, section, |target| match target {
                RelocationTarget::Symbol(at) => Some(functions[at]),
                RelocationTarget::Section(other) => Some(sections.get(&other)?.1),
            })
        })
    }
}
