//! Calls of groups, and back-references to what groups hold.
//!
//! A call's record outlives its return, since backtracking can go back into the routine. So records
//! are only ever appended, and the registers that point to them are undone like any other.

use super::{Machine, UNSET};
use crate::regexp::Span;
use crate::regexp::code::{Code, Reference, Register, Routine};
use crate::regexp::folding::repetition_end;

/// The registers for calls, counted from `Code::call_registers`: how much of `Machine::records` is
/// in use, where in it the latest call and the latest capture are, and how many calls are open.
const RECORDS_END: usize = 0;
const FRAME: usize = 1;
const HISTORY: usize = 2;
const LEVEL: usize = 3;
pub const CALL_REGISTERS: u32 = 4;

impl Machine {
    pub(super) fn call(&mut self, code: &Code, routine: &Routine, next: usize) {
        self.add_record(code, FRAME, &[next as u32], routine.registers.clone());
        self.change_level(code, 1);
    }

    /// Gives the address to return to.
    pub(super) fn leave(&mut self, code: &Code, routine: &Routine) -> usize {
        let register = code.call_registers() + FRAME;
        let frame = self.registers[register] as usize;
        self.set(register as Register, self.records[frame]);
        self.change_level(code, -1);
        for (saved, register) in (frame + 2..).zip(routine.registers.clone()) {
            if self.registers[register as usize] != self.records[saved] {
                self.set(register, self.records[saved]);
            }
        }
        self.records[frame + 1] as usize
    }

    pub(super) fn close_from(&mut self, code: &Code, group: Register, start: Register, at: usize) {
        let span = [self.registers[start as usize], at as u32];
        self.set_pair(group, span);
        if code
            .references
            .iter()
            .any(|reference| reference.level.is_some())
        {
            let level = self.registers[code.call_registers() + LEVEL];
            self.add_record(code, HISTORY, &[group, level, span[0], span[1]], 0..0);
        }
    }

    /// Puts a record at the head of a list: a link to the rest, the fields, and some registers.
    fn add_record(
        &mut self,
        code: &Code,
        list: usize,
        fields: &[u32],
        saved: std::ops::Range<Register>,
    ) {
        let (end, head) = (
            code.call_registers() + RECORDS_END,
            code.call_registers() + list,
        );
        let start = match self.registers[end] {
            UNSET => 0,
            start => start,
        };
        self.records.truncate(start as usize);
        self.records.push(self.registers[head]);
        self.records.extend(fields);
        self.records
            .extend(&self.registers[saved.start as usize..saved.end as usize]);
        self.set(end as Register, self.records.len() as u32);
        self.set(head as Register, start);
    }

    /// Levels are only compared, so it does no harm that they count from `UNSET`.
    fn change_level(&mut self, code: &Code, change: i32) {
        let register = code.call_registers() + LEVEL;
        self.set(
            register as Register,
            self.registers[register].wrapping_add_signed(change),
        );
    }

    /// What a group last captured at a level of recursion, counted from the present one.
    fn group_at_level(
        &self,
        code: &Code,
        number: usize,
        level: i64,
        cost: &mut usize,
    ) -> Option<Span> {
        let registers = &self.registers[code.call_registers()..];
        let level = registers[LEVEL].wrapping_add_signed(level.try_into().ok()?);
        let mut link = registers[HISTORY];
        while let Some(&[earlier, group, own_level, start, end, ..]) =
            self.records.get(link as usize..)
        {
            if (group as usize, own_level) == (2 * number, level) {
                return Some(start.min(end) as usize..end as usize);
            }
            (link, *cost) = (earlier, *cost + 1);
        }
        None
    }

    /// Where the text of a group ends if it stands again at an offset.
    pub(super) fn repetition(
        &self,
        code: &Code,
        reference: &Reference,
        text: &[u8],
        at: usize,
        cost: &mut usize,
    ) -> Option<usize> {
        reference.groups.iter().rev().find_map(|&number| {
            let earlier = &text[match reference.level {
                Some(level) => self.group_at_level(code, number, level, cost)?,
                None => self.group(number)?,
            }];
            if reference.fold {
                *cost += earlier.len();
                return repetition_end(earlier, code.alphabet, text, at);
            }
            *cost += earlier.len() / 16;
            text[at..]
                .starts_with(earlier)
                .then_some(at + earlier.len())
        })
    }
}
