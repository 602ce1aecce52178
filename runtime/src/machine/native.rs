//! Loads compiled code, enters it, and reads the frames it builds.
//!
//! Invariant: `registers.frame` heads a chain of initialised frames that ends at the base frame.
//! A unit links its frame only once its values are zeroed, and frees them before unlinking it.
#![allow(unsafe_code, reason = "frames and cells are written by compiled code")]

use std::path::Path;
use std::ptr;
use std::rc::Rc;

use super::{Machine, Program, open_library};
use crate::abi::{
    Cells, Frame, Image, LEAF_FRAME_BYTES, MAX_GOSUB_DEPTH, PendingGosub, UnitImage, UnitInfo,
};
use crate::entry;
use crate::value::Value;

/// Both stacks are only reserved: memory is taken as calls reach it.
const FRAME_STACK_BYTES: usize = 256 << 20;
const NATIVE_STACK_BYTES: usize = 128 << 20;
/// Room for one unit's spills, for the runtime under it, and for unwinding.
const NATIVE_MARGIN: usize = 4 << 20;

/// The memory that frames live in. It outlasts unwinding, unlike the native stack.
#[derive(Default)]
pub(super) struct Stack {
    words: Vec<u64>,
}

/// One place in the chain of CALLs and GOSUBs that led to the running line.
pub(super) struct Step<'a> {
    pub statement: &'static str,
    unit: &'a UnitInfo,
    line: u32,
}

impl Step<'_> {
    pub fn place(&self) -> String {
        self.unit.describe_line(self.line)
    }
}

impl Machine {
    /// Loads every unit of `image`, so that they can call each other, and returns the first.
    ///
    /// # Safety
    /// `image` must come from a compiler with this runtime's [interface](crate::abi::INTERFACE),
    /// and be loaded by no other machine.
    pub unsafe fn link(&mut self, image: &'static Image) -> Program {
        // SAFETY: the caller's promise.
        let units = unsafe { self.load(image) };
        // Item ids go in last, so they win over the names in SUBROUTINE statements.
        let declared =
            units.iter().filter_map(|unit| Some((unit.info.declared_name.as_ref()?, unit)));
        let items = units.iter().filter(|unit| !unit.info.is_inner);
        for (name, unit) in declared.chain(items.map(|unit| (&unit.info.name, unit))) {
            self.linked.insert(name.clone().into_bytes(), unit.clone());
        }
        units[0].clone()
    }

    /// Loads the one item of a library, unless that has been done.
    ///
    /// # Safety
    /// As for [`open_library`] and [`Self::link`]. What a path holds must never change.
    pub unsafe fn load_library(&mut self, path: &Path) -> std::io::Result<Program> {
        if !self.libraries.contains_key(path) {
            // SAFETY: the caller's promise.
            let unit = unsafe { self.load(open_library(path)?) }.swap_remove(0);
            self.libraries.insert(path.to_owned(), unit);
        }
        Ok(self.libraries[path].clone())
    }

    unsafe fn load(&mut self, image: &'static Image) -> Vec<Program> {
        // SAFETY: the compiler lays an image out as `abi` says, with room in the cells for each
        // constant. The cells keep a count on `info`.
        let units: Vec<Program> = unsafe {
            let load = |unit: &UnitImage| {
                let encoded = std::slice::from_raw_parts(unit.info, unit.info_length);
                let info: Rc<UnitInfo> =
                    Rc::new(postcard::from_bytes(encoded).expect("the compiler encoded it"));
                let constants: *mut Value = unit.cells.add(1).cast();
                for (index, constant) in info.constants.iter().enumerate() {
                    constants.add(index).write(Value::from(&constant[..]));
                }
                let machine = ptr::from_mut(self).cast();
                unit.cells.write(Cells {
                    machine,
                    info: Rc::into_raw(Rc::clone(&info)),
                    entries: entry::addresses(),
                });
                Program { code: unit.code, info }
            };
            std::slice::from_raw_parts(image.units, image.count).iter().map(load).collect()
        };
        for item in units.chunk_by(|_, next| next.info.is_inner).filter(|item| item.len() > 1) {
            let family: Rc<[Program]> = item.into();
            self.families.extend(item.iter().map(|unit| (Rc::as_ptr(&unit.info), family.clone())));
        }
        units
    }

    /// Calls a main program, on a native stack deep enough for the most CALLs allowed.
    pub(super) fn enter(&mut self, main: &Program) {
        if self.stack.words.is_empty() {
            self.make_stack();
        }
        self.run.base = Some(self.registers.frame);
        self.run.common.grow_to(main.info.common as usize);
        self.registers.common = self.run.common.address();
        if self.registers.frame.cast() == self.stack.words.as_mut_ptr() {
            crate::memory::require(NATIVE_STACK_BYTES);
            stacker::grow(NATIVE_STACK_BYTES, || {
                let here = 0u8;
                self.registers.native_limit =
                    &raw const here as usize - NATIVE_STACK_BYTES + NATIVE_MARGIN;
                self.call(main);
            });
        } else {
            self.call(main);
        }
    }

    fn call(&mut self, main: &Program) {
        // Compiled code reaches the machine through its cells, so its address must have escaped.
        let machine = std::hint::black_box(ptr::from_mut(self));
        // SAFETY: the unit was loaded by this machine, and a main program takes no arguments.
        unsafe { (main.code)((*machine).registers.frame, ptr::null()) }
    }

    fn make_stack(&mut self) {
        self.stack.words = vec![0; FRAME_STACK_BYTES / size_of::<u64>()];
        let base: *mut Frame = self.stack.words.as_mut_ptr().cast();
        // SAFETY: the memory is aligned and far larger than a frame, and all zeros is a valid one.
        unsafe { (*base).top = base.add(1).cast() };
        let gosubs = (MAX_GOSUB_DEPTH as usize + 1) * size_of::<PendingGosub>();
        self.registers.frame = base;
        self.registers.frame_limit =
            base as usize + FRAME_STACK_BYTES - 2 * gosubs - LEAF_FRAME_BYTES;
        self.registers.break_flag = std::sync::Arc::as_ptr(self.session.terminal.break_flag());
    }

    /// The frame of the running unit.
    #[inline]
    pub(crate) fn frame(&mut self) -> &mut Frame {
        // SAFETY: the module's invariant.
        unsafe { &mut *self.registers.frame }
    }

    pub(crate) fn running_unit(&self) -> &UnitInfo {
        self.frames().next().expect("only a running unit calls the runtime").1
    }

    /// The frames of this run, the latest first.
    pub(super) fn frames(&self) -> impl Iterator<Item = (*mut Frame, &UnitInfo)> {
        // SAFETY: the module's invariant; only the base frame has no `info`.
        std::iter::successors(Some(self.registers.frame), |&frame| Some(unsafe { (*frame).caller }))
            .take_while(|&frame| self.run.base.is_some_and(|base| frame != base))
            // SAFETY: as above.
            .map(|frame| (frame, unsafe { &*(*frame).info }))
    }

    /// The units that are waiting for a CALL or an EXECUTE to end, in this run or any other.
    pub(super) fn waiting_units(&self) -> impl Iterator<Item = &UnitInfo> {
        // SAFETY: the module's invariant; the chain ends at the one frame that has no `info`.
        let caller = |frame: &Frame| unsafe { frame.caller.as_ref() };
        // SAFETY: as above.
        let running = unsafe { &*self.registers.frame };
        // SAFETY: as above.
        std::iter::successors(caller(running), move |&frame| caller(frame))
            .map_while(|frame| unsafe { frame.info.as_ref() })
    }

    /// The running line, then each GOSUB and CALL that led to it.
    pub(super) fn trace(&self) -> impl Iterator<Item = Step<'_>> {
        self.frames().flat_map(|(frame, unit)| {
            // SAFETY: a frame's pending GOSUBs fill the space from its fixed size to its top.
            let (line, gosubs) = unsafe {
                let first: *const PendingGosub = frame.byte_add(unit.frame_size as usize).cast();
                let count = (*frame).top.offset_from_unsigned(first);
                ((*frame).line, std::slice::from_raw_parts(first, count))
            };
            let gosub =
                move |gosub: &PendingGosub| Step { statement: "GOSUB", unit, line: gosub.line };
            std::iter::once(Step { statement: "CALL", unit, line })
                .chain(gosubs.iter().rev().map(gosub))
        })
    }

    /// Frees the variables of the units that ended early.
    pub(super) fn free_frames(&mut self) {
        for (frame, unit) in self.frames() {
            // SAFETY: the values follow the frame's head, and the frame is unlinked below.
            unsafe {
                ptr::slice_from_raw_parts_mut(frame.add(1).cast::<Value>(), unit.values as usize)
                    .drop_in_place();
            }
        }
        self.registers.frame = self.run.base.unwrap_or(self.registers.frame);
    }
}
