//! Turns IR into an object file. Only this module and those under it name Cranelift.

mod arithmetic;
mod array;
mod boxed_arithmetic;
mod call;
mod condition;
mod emitter;
mod flow;
mod frame;
mod layout;
mod line_tables;
mod number;
mod operand;
mod place;
mod sections;
mod speculation;
mod symbols;
mod text;
mod unwinding;

use std::mem::offset_of;

use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, types::I32, types::I64};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, isa};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module, ModuleError};
use cranelift_object::{ObjectBuilder, ObjectModule};
use sma_runtime::abi::{Cells, IMAGE_SYMBOL, Image, UnitImage};
use sma_runtime::value::Value;

use self::emitter::{Emitter, UnitCode};
use self::line_tables::{Function, LineTables};
use self::unwinding::Unwinding;
use crate::ir::{Item, Unit};
use crate::passes::Optimisation;

/// A stage of the back end to show as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// Cranelift's IR, as we hand it over.
    Clif,
    /// Machine instructions.
    Assembly,
}

/// What to make.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub optimisation: Optimisation,
    /// Whether the object gets a C `main`, for an executable.
    pub with_main: bool,
    pub listing: Option<Listing>,
}

/// An object file, and the listing that was asked for.
pub struct Object {
    pub bytes: Vec<u8>,
    pub listing: String,
}

/// Cranelift refused something. No program should be able to cause this.
#[derive(Debug, thiserror::Error)]
#[error("cannot generate code: {0}")]
pub struct Error(String);

impl From<ModuleError> for Error {
    fn from(error: ModuleError) -> Error {
        Error(format!("{error:?}"))
    }
}

fn failed(cause: impl ToString) -> Error {
    Error(cause.to_string())
}

/// Compiles `items`, of which the first is the main program, into one object file.
pub fn compile(items: &[Item], options: Options) -> Result<Object, Error> {
    let builder =
        ObjectBuilder::new(target(options)?, "sma", cranelift_module::default_libcall_names())?;
    let mut writer = Writer {
        module: ObjectModule::new(builder),
        context: Context::new(),
        builder_context: FunctionBuilderContext::new(),
        options,
        listing: String::new(),
        unwinding: Unwinding::default(),
        line_tables: LineTables::default(),
        functions: Vec::new(),
    };
    let mut parts = Vec::new();
    for item in items {
        for unit in std::iter::once(&item.unit).chain(&item.unit.inner) {
            parts.push(writer.unit(parts.len(), item, unit)?);
        }
    }
    let image = writer.image(&parts)?;
    if options.with_main {
        writer.main(image)?;
    }
    let mut product = writer.unwinding.finish(writer.module)?;
    writer.line_tables.finish(&mut product)?;
    let bytes = product.emit().map_err(failed)?;
    Ok(Object { bytes, listing: writer.listing })
}

/// This machine's architecture with none of its optional features, so that executables travel.
fn target(options: Options) -> Result<isa::OwnedTargetIsa, Error> {
    let optimised = options.optimisation == Optimisation::Full;
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", if optimised { "speed" } else { "none" }),
        ("is_pic", "true"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
    ] {
        flags.set(name, value).map_err(failed)?;
    }
    let builder = cranelift_native::builder_with_options(false).map_err(failed)?;
    builder.finish(settings::Flags::new(flags)).map_err(failed)
}

/// What an image needs to describe one unit.
struct UnitParts {
    code: FuncId,
    cells: DataId,
    info: DataId,
    info_length: usize,
}

struct Writer {
    module: ObjectModule,
    context: Context,
    builder_context: FunctionBuilderContext,
    options: Options,
    listing: String,
    unwinding: Unwinding,
    line_tables: LineTables,
    /// Those of the unit being written.
    functions: Vec<Function>,
}

/// The signature of a function that takes and returns only words.
fn word_signature(module: &ObjectModule, parameters: usize, results: usize) -> Signature {
    let mut signature = module.make_signature();
    signature.params = vec![AbiParam::new(I64); parameters];
    signature.returns = vec![AbiParam::new(I64); results];
    signature
}

impl Writer {
    fn unit(&mut self, position: usize, item: &Item, unit: &Unit) -> Result<UnitParts, Error> {
        // Profilers show these names; the position keeps them distinct.
        let name = format!("basic.{position}.{}", unit.info.name);
        let cells = self.module.declare_anonymous_data(true, false)?;
        let memos = self.module.declare_anonymous_data(true, false)?;
        let mut code = UnitCode::new(unit, self.options.optimisation, cells, memos);

        if let Some(debug) = &mut code.info.debug {
            symbols::describe(debug, unit, &code.layout, &item.sources);
        }

        let mut regions = Vec::new();
        if code.layout.regions.len() > 1 {
            for region in 0..code.layout.regions.len() {
                let name = format!("{name}.{region}");
                regions.push(
                    self.function(&name, 1, &mut code, |emitter| emitter.region_function(region))?,
                );
            }
        }
        let entry =
            self.function(&name, 0, &mut code, |emitter| emitter.unit_function(&regions))?;

        self.line_tables.add(item, unit, std::mem::take(&mut self.functions));
        self.define_zeroed(
            cells,
            size_of::<Cells>() + code.info.constants.len() * size_of::<Value>(),
        )?;
        self.define_zeroed(memos, code.memo_count.max(1) * size_of::<usize>())?;
        let encoded = code.info.encode();
        let info_length = encoded.len();
        let info = self.module.declare_anonymous_data(false, false)?;
        self.module.define_data(info, &data(encoded))?;
        Ok(UnitParts { code: entry, cells, info, info_length })
    }

    /// Defines a function of two words.
    fn function<'u>(
        &mut self,
        name: &str,
        results: usize,
        code: &mut UnitCode<'u>,
        emit: impl FnOnce(&mut Emitter<'_, 'u>),
    ) -> Result<FuncId, Error> {
        self.context.func.signature = word_signature(&self.module, 2, results);
        let id =
            self.module.declare_function(name, Linkage::Local, &self.context.func.signature)?;
        let builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder_context);
        let mut emitter = Emitter::new(builder, &mut self.module, code);
        emit(&mut emitter);
        emitter.finish();
        self.define(id, name)?;
        self.functions.push(Function::new(
            id,
            self.context.compiled_code().expect("it has just been compiled"),
        ));
        self.module.clear_context(&mut self.context);
        Ok(id)
    }

    fn define(&mut self, id: FuncId, name: &str) -> Result<(), Error> {
        if self.options.listing == Some(Listing::Clif) {
            self.listing += &format!("; {name}\n{}\n", self.context.func.display());
        }
        self.context.set_disasm(self.options.listing == Some(Listing::Assembly));
        self.module.define_function(id, &mut self.context)?;
        let code = self.context.compiled_code().expect("it has just been compiled");
        self.unwinding.add(id, code, self.module.isa())?;
        if let Some(assembly) = &code.vcode {
            self.listing += &format!("{name}:\n{assembly}\n");
        }
        Ok(())
    }

    fn define_zeroed(&mut self, id: DataId, size: usize) -> Result<(), Error> {
        let mut description = DataDescription::new();
        description.set_align(size_of::<Value>() as u64);
        description.define_zeroinit(size);
        Ok(self.module.define_data(id, &description)?)
    }

    /// Lays out the [`Image`], with its units straight after it.
    fn image(&mut self, units: &[UnitParts]) -> Result<DataId, Error> {
        let id = self.module.declare_data(IMAGE_SYMBOL, Linkage::Export, true, false)?;
        let start_of = |unit: usize| size_of::<Image>() + unit * size_of::<UnitImage>();
        let mut bytes = vec![0; start_of(units.len())];
        let mut put =
            |at: usize, word: usize| bytes[at..][..8].copy_from_slice(&word.to_le_bytes());
        put(offset_of!(Image, count), units.len());
        for (at, unit) in units.iter().enumerate() {
            put(start_of(at) + offset_of!(UnitImage, info_length), unit.info_length);
        }
        let mut image = data(bytes);
        let mut point = |at: usize, target: DataId, addend: usize| {
            let target = self.module.declare_data_in_data(target, &mut image);
            image.write_data_addr(at as u32, target, addend as i64);
        };
        point(offset_of!(Image, units), id, start_of(0));
        for (at, unit) in units.iter().enumerate() {
            point(start_of(at) + offset_of!(UnitImage, cells), unit.cells, 0);
            point(start_of(at) + offset_of!(UnitImage, info), unit.info, 0);
        }
        for (at, unit) in units.iter().enumerate() {
            let code = self.module.declare_func_in_data(unit.code, &mut image);
            image.write_function_addr((start_of(at) + offset_of!(UnitImage, code)) as u32, code);
        }
        self.module.define_data(id, &image)?;
        Ok(id)
    }

    /// Defines a C `main` that hands the image to the runtime.
    fn main(&mut self, image: DataId) -> Result<(), Error> {
        let signature = |parameters| Signature {
            returns: vec![AbiParam::new(I32)],
            ..word_signature(&self.module, parameters, 0)
        };
        let (own, callee) = (signature(0), signature(1));
        let id = self.module.declare_function("main", Linkage::Export, &own)?;
        let start =
            self.module.declare_function(sma_stdlib::MAIN_SYMBOL, Linkage::Import, &callee)?;
        self.context.func.signature = own;
        let start = self.module.declare_func_in_func(start, &mut self.context.func);
        let image = self.module.declare_data_in_func(image, &mut self.context.func);

        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder_context);
        let block = builder.create_block();
        builder.switch_to_block(block);
        let image = builder.ins().symbol_value(I64, image);
        let call = builder.ins().call(start, &[image]);
        let status = builder.inst_results(call)[0];
        builder.ins().return_(&[status]);
        builder.seal_all_blocks();
        builder.finalize(self.module.target_config());
        self.define(id, "main")
    }
}

fn data(bytes: Vec<u8>) -> DataDescription {
    let mut description = DataDescription::new();
    description.set_align(size_of::<usize>() as u64);
    description.define(bytes.into());
    description
}
